package dev.redblue.bench;

import static dev.redblue.array.ElementType.COMPLEX128;
import static dev.redblue.array.ElementType.FLOAT64;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayPlan;
import dev.redblue.array.ArrayProgram;
import dev.redblue.array.ArrayView;
import dev.redblue.array.ElementType;
import dev.redblue.array.Functions;
import dev.redblue.runtime.RedBlue;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.function.UnaryOperator;

/** The sweep's transforms, from a Java array to another, beside FFTW out of place. */
final class TransformCases {
  /** Up to so many elements, FFTW may be faster on one thread, and is timed both ways. */
  private static final int MOST_ALONE = 1 << 17;

  private TransformCases() {}

  private interface Planner {
    Runnable plan(Fftw fftw, MemorySegment in, MemorySegment out);
  }

  static SweepCase lines(int count, int length) {
    return of(
        (count == 1 ? "" : count + " lines of ") + length,
        count * flops(length),
        COMPLEX128,
        new int[] {count, length},
        Functions::fft,
        (fftw, in, out) -> fftw.planMany(count, in, out, length));
  }

  static SweepCase grid(int rows, int columns) {
    return of(
        rows + " x " + columns,
        flops(rows * columns),
        COMPLEX128,
        new int[] {rows, columns},
        Functions::fft2,
        (fftw, in, out) -> fftw.planMany(1, in, out, rows, columns));
  }

  static SweepCase real(int length) {
    return of(
        length + " real",
        flops(length) / 2,
        FLOAT64,
        new int[] {1, length},
        Functions::rfft,
        (fftw, in, out) -> fftw.planReal(in, out, length));
  }

  private static double flops(int length) {
    return 5 * Math.log(length) / Math.log(2) * length;
  }

  private static SweepCase of(
      String label,
      double flops,
      ElementType type,
      int[] extents,
      UnaryOperator<Array> transform,
      Planner planner) {
    return new SweepCase(
        label,
        flops,
        (runtime, match) -> {
          int elements = extents[0] * extents[1];
          Values x = Values.random(1, 1, FLOAT64, elements * type.parts());
          Values ours = enterOurs(runtime, match, type, extents, transform, x);
          Fftw.load(match)
              .ifPresent(
                  fftw -> {
                    enterPeer(match, fftw, Match.THREADS, planner, x, ours);
                    if (elements <= MOST_ALONE) {
                      enterPeer(match, fftw, 1, planner, x, ours);
                    }
                  });
        });
  }

  private static Values enterOurs(
      RedBlue runtime,
      Match match,
      ElementType type,
      int[] extents,
      UnaryOperator<Array> transform,
      Values x) {
    ArrayProgram program = new ArrayProgram();
    Array spectrum = transform.apply(program.input("x", type, extents));
    Values result = Values.zeros(COMPLEX128, spectrum.shape());
    ArrayPlan plan = match.own(program.plan(runtime, spectrum));
    ArrayView[] arguments = {x.view(), result.view()};
    plan.run(arguments);
    match.add(SweepCase.OURS, () -> plan.run(arguments));
    return result;
  }

  private static void enterPeer(
      Match match, Fftw fftw, int threads, Planner planner, Values x, Values ours) {
    Arena arena = match.own(Arena.ofShared());
    MemorySegment in = Native.copyOf(arena, x.segment());
    MemorySegment out = Native.doubles(arena, ours.segment().byteSize() / Double.BYTES);
    fftw.threads(threads);
    Runnable run = planner.plan(fftw, in, out);
    in.copyFrom(x.segment());
    run.run();
    ours.requireAgreement("RedBlue and FFTW", out);
    match.add(Fftw.NAME + " on " + threads, run);
  }
}
