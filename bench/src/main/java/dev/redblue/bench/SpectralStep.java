package dev.redblue.bench;

import static dev.redblue.array.ElementType.FLOAT64;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.redblue.array.Array;
import dev.redblue.array.Functions;
import dev.redblue.array.Shape;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** An implicit step of diffusion on a periodic square grid: {@code irfft2(rfft2(u) * m)}. */
final class SpectralStep implements Computation {
  private final int n;
  private final int columns;
  private final Values grid;
  private final Values multiplier;

  /** The side is even. */
  SpectralStep(int n) {
    this.n = n;
    columns = n / 2 + 1;
    grid = Values.random(1, 1, FLOAT64, n, n);
    multiplier = Values.zeros(FLOAT64, Shape.of(n, columns));
    for (int i = 0; i < n * columns; i++) {
      int row = i / columns;
      double down = (double) Math.min(row, n - row) / n;
      double across = (double) (i % columns) / n;
      double damping = 1 / (1 + 10 * (down * down + across * across));
      multiplier.segment().setAtIndex(JAVA_DOUBLE, i, damping);
    }
  }

  static ProgramRow row() {
    return new ProgramRow(
        "spectral",
        "irfft2(rfft2(u) * m) on a real grid beside FFTW",
        List.of(new Row.Case("2048 x 2048", 2048, List.of())),
        Row.Target.of(Planned.END_TO_END, Fftw.NAME, 1.3),
        0,
        SpectralStep::new);
  }

  @Override
  public Steps steps() {
    Steps steps = new Steps();
    Array spectrum = steps.apply(Functions::rfft2, steps.input("u", grid));
    steps.apply(Functions::irfft2, steps.apply(Array::times, spectrum, steps.constant(multiplier)));
    return steps;
  }

  @Override
  public List<Peer> peers(Match match, Arena arena) {
    return Fftw.load(match).map(fftw -> peer(fftw, arena)).stream().toList();
  }

  private Peer peer(Fftw fftw, Arena arena) {
    int frequencies = n * columns;
    MemorySegment in = Native.doubles(arena, (long) n * n);
    MemorySegment spectrum = Native.doubles(arena, 2L * frequencies);
    MemorySegment out = Native.doubles(arena, (long) n * n);
    Runnable forward = fftw.planReal(in, spectrum, n, n);
    Runnable inverse = fftw.planRealInverse(spectrum, out, n, n);
    in.copyFrom(grid.segment());
    // FFTW's inverse does not divide by the number of points, so the multiplier does.
    MemorySegment factors = Native.copyOf(arena, multiplier.segment());
    for (int i = 0; i < frequencies; i++) {
      factors.setAtIndex(JAVA_DOUBLE, i, factors.getAtIndex(JAVA_DOUBLE, i) / n / n);
    }
    Runnable run =
        () -> {
          forward.run();
          SpectrumLoops.scale(spectrum, factors, frequencies);
          inverse.run();
        };
    return new Peer(Fftw.NAME, run, out);
  }
}
