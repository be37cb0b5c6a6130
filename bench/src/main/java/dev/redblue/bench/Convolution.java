package dev.redblue.bench;

import static dev.redblue.array.ElementType.FLOAT64;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.redblue.array.Array;
import dev.redblue.array.Functions;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** The circular convolution of a real signal with a constant filter of the same even length. */
final class Convolution implements Computation {
  private final int n;
  private final Values signal;
  private final Values filter;

  Convolution(int n) {
    this.n = n;
    signal = Values.random(1, 1, FLOAT64, n);
    filter = Values.random(2, 1, FLOAT64, n);
  }

  static ProgramRow row() {
    return new ProgramRow(
        "convolution",
        "real convolution with a constant filter beside FFTW",
        List.of(
            new Row.Case("n = 2^20", 1 << 20, List.of()),
            new Row.Case("n = 2^23", 1 << 23, List.of())),
        Row.Target.of(Planned.END_TO_END, Fftw.NAME, 1.3),
        0,
        Convolution::new);
  }

  @Override
  public Steps steps() {
    Steps steps = new Steps();
    Array spectrum = steps.apply(Functions::rfft, steps.input("x", signal));
    Array response = steps.apply(Functions::rfft, steps.constant(filter));
    steps.apply(Functions::irfft, steps.apply(Array::times, spectrum, response));
    return steps;
  }

  @Override
  public List<Peer> peers(Match match, Arena arena) {
    return Fftw.load(match).map(fftw -> peer(fftw, arena)).stream().toList();
  }

  private Peer peer(Fftw fftw, Arena arena) {
    int frequencies = n / 2 + 1;
    MemorySegment in = Native.doubles(arena, n);
    MemorySegment spectrum = Native.doubles(arena, 2L * frequencies);
    MemorySegment out = Native.doubles(arena, n);
    Runnable forward = fftw.planReal(in, spectrum, n);
    Runnable inverse = fftw.planRealInverse(spectrum, out, n);
    // FFTW's inverse does not divide by the length, so the filter does.
    for (int i = 0; i < n; i++) {
      in.setAtIndex(JAVA_DOUBLE, i, filter.segment().getAtIndex(JAVA_DOUBLE, i) / n);
    }
    forward.run();
    MemorySegment response = Native.copyOf(arena, spectrum);
    in.copyFrom(signal.segment());
    Runnable run =
        () -> {
          forward.run();
          SpectrumLoops.multiply(spectrum, response, frequencies);
          inverse.run();
        };
    return new Peer(Fftw.NAME, run, out);
  }
}
