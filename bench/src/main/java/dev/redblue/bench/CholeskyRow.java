package dev.redblue.bench;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.redblue.kernels.support.Workloads;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** Cholesky beside OpenBLAS's dpotrf, which works in place and gets its input back untimed. */
final class CholeskyRow implements Row {
  private static final String LOWER = OpenBlas.NAME + ", lower";
  private static final String UPPER = OpenBlas.NAME + ", upper";

  @Override
  public String name() {
    return "cholesky";
  }

  @Override
  public String title() {
    return "Cholesky beside OpenBLAS dpotrf";
  }

  @Override
  public List<Case> cases() {
    return List.of(Case.of(4096));
  }

  @Override
  public List<String> contenders() {
    return List.of(Planned.IN_SLOW_MEMORY, Planned.END_TO_END, LOWER, UPPER);
  }

  @Override
  public List<Target> targets() {
    List<String> peers = List.of(LOWER, UPPER);
    return List.of(new Target(Planned.END_TO_END, peers, 1.0));
  }

  @Override
  public void enter(Match match, int n) {
    Planned ours = Planned.of(match, Workloads.cholesky(n)).enter();
    OpenBlas.load(match, null)
        .ifPresent(blas -> enterPeers(match, blas, n, ours.operands().getFirst(), ours.result()));
  }

  /** Enters dpotrf on either triangle, and checks it against our factor. */
  static void enterPeers(
      Match match, OpenBlas blas, int n, MemorySegment matrix, MemorySegment factor) {
    MemorySegment work = Native.doubles(match.own(Arena.ofShared()), (long) n * n);
    for (char triangle : new char[] {'L', 'U'}) {
      blas.factor(triangle, n, work.copyFrom(matrix));
      Match.requireAgreement("RedBlue and OpenBLAS", factor, rowMajor(work, n, triangle), 1e-12);
      match.add(
          triangle == 'L' ? LOWER : UPPER,
          () -> work.copyFrom(matrix),
          () -> blas.factor(triangle, n, work));
    }
  }

  /** The lower factor as we give it, from one triangle of a column-major matrix. */
  private static MemorySegment rowMajor(MemorySegment factored, int n, char triangle) {
    double[] lower = new double[n * n];
    for (int row = 0; row < n; row++) {
      for (int column = 0; column <= row; column++) {
        int index = triangle == 'L' ? column * n + row : row * n + column;
        lower[row * n + column] = factored.getAtIndex(JAVA_DOUBLE, index);
      }
    }
    return MemorySegment.ofArray(lower);
  }
}
