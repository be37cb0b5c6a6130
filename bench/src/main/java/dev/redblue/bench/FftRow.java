package dev.redblue.bench;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.redblue.kernels.support.Workloads;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** Complex transforms beside FFTW, both out of place and in place, and beside JTransforms. */
final class FftRow implements Row {
  private static final String OUT_OF_PLACE = Fftw.NAME + " out of place";
  private static final String IN_PLACE = Fftw.NAME + " in place";
  private static final String JTRANSFORMS = "JTransforms";
  private static final double AGREEMENT = 1e-12;
  private static final int WARM_UP_RUNS = 3;

  @Override
  public String name() {
    return "fft";
  }

  @Override
  public String title() {
    return "complex FFT beside FFTW (which takes minutes to plan the first time) and JTransforms";
  }

  @Override
  public List<Case> cases() {
    return List.of(
        new Case("n = 2^22", 1 << 22, List.of()), new Case("n = 2^24", 1 << 24, List.of()));
  }

  @Override
  public List<String> contenders() {
    return List.of(Planned.IN_SLOW_MEMORY, Planned.END_TO_END, OUT_OF_PLACE, IN_PLACE, JTRANSFORMS);
  }

  @Override
  public List<Target> targets() {
    return List.of(
        new Target(Planned.END_TO_END, List.of(OUT_OF_PLACE, IN_PLACE), 1.0),
        Target.of(Planned.END_TO_END, JTRANSFORMS, 1.3));
  }

  @Override
  public boolean countsAllocation() {
    return true;
  }

  @Override
  public void enter(Match match, int n) {
    Planned ours = Planned.of(match, Workloads.fft(1, n, false)).enter();
    Fftw.load(match).ifPresent(fftw -> enterFftw(match, fftw, n, ours));
    enterJtransforms(match, n, ours);
  }

  private static void enterFftw(Match match, Fftw fftw, int n, Planned ours) {
    Arena arena = match.own(Arena.ofShared());
    MemorySegment in = Native.doubles(arena, 2L * n);
    MemorySegment out = Native.doubles(arena, 2L * n);
    Runnable outOfPlace = fftw.plan(n, in, out);
    Runnable inPlace = fftw.plan(n, out, out);
    in.copyFrom(ours.operands().getFirst());
    outOfPlace.run();
    Match.requireAgreement("RedBlue and " + OUT_OF_PLACE, ours.result(), out, AGREEMENT);
    out.copyFrom(in);
    inPlace.run();
    Match.requireAgreement("RedBlue and " + IN_PLACE, ours.result(), out, AGREEMENT);
    match.add(OUT_OF_PLACE, outOfPlace);
    match.add(IN_PLACE, () -> out.copyFrom(in), inPlace);
  }

  /** It works in place, and the copy that restores its input is not timed. */
  private static void enterJtransforms(Match match, int n, Planned ours) {
    ConcurrencyUtils.setNumberOfThreads(Match.THREADS);
    match.own(ConcurrencyUtils::shutdownThreadPoolAndAwaitTermination);
    DoubleFFT_1D transform = new DoubleFFT_1D(n);
    MemorySegment signal = ours.operands().getFirst();
    double[] values = signal.toArray(JAVA_DOUBLE);
    Runnable restore = () -> MemorySegment.ofArray(values).copyFrom(signal);
    for (int run = 0; run < WARM_UP_RUNS; run++) {
      restore.run();
      transform.complexForward(values);
    }
    Match.requireAgreement(
        "RedBlue and " + JTRANSFORMS, ours.result(), MemorySegment.ofArray(values), AGREEMENT);
    match.add(JTRANSFORMS, restore, () -> transform.complexForward(values));
  }
}
