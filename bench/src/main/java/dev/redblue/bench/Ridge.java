package dev.redblue.bench;

import static dev.redblue.array.ElementType.FLOAT64;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.redblue.array.Array;
import dev.redblue.array.Functions;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** Ridge regression by the normal equations: the w for which {@code (X.T X + 0.1 I) w = X.T y}. */
final class Ridge implements Computation {
  private static final double PENALTY = 0.1;
  private static final String LOWER = OpenBlas.NAME + ", lower";
  private static final String UPPER = OpenBlas.NAME + ", upper";

  private final int rows;
  private final int n;
  private final Values features;
  private final Values responses;

  Ridge(int rows, int n) {
    this.rows = rows;
    this.n = n;
    features = Values.random(1, 1, FLOAT64, rows, n);
    responses = Values.random(2, 1, FLOAT64, rows);
  }

  static ProgramRow row() {
    return new ProgramRow(
        "ridge",
        "ridge regression beside OpenBLAS dsyrk, dgemv, dpotrf and dtrsv",
        List.of(new Row.Case("16384 x 1024", 16_384, List.of())),
        new Row.Target(Planned.END_TO_END, List.of(LOWER, UPPER), 1.1),
        0,
        rows -> new Ridge(rows, 1024));
  }

  @Override
  public Steps steps() {
    Steps steps = new Steps();
    Array x = steps.input("X", features);
    Array y = steps.input("y", responses);
    Array gram = steps.apply(a -> a.transposed().matmul(a), x);
    Array penalised = steps.applyWithin((own, a) -> a.plus(own.eye(n).times(PENALTY)), gram);
    Array factor = steps.apply(Functions::cholesky, penalised);
    Array moments = steps.apply((a, b) -> a.transposed().matmul(b), x, y);
    Array half = steps.apply((a, b) -> Functions.solveTriangular(a, b, true), factor, moments);
    steps.apply((a, b) -> Functions.solveTriangular(a.transposed(), b, false), factor, half);
    return steps;
  }

  @Override
  public List<Peer> peers(Match match, Arena arena) {
    return OpenBlas.load(match, null)
        .map(
            blas -> {
              MemorySegment x = Native.copyOf(arena, features.segment());
              MemorySegment y = Native.copyOf(arena, responses.segment());
              return List.of(peer(blas, arena, 'L', x, y), peer(blas, arena, 'U', x, y));
            })
        .orElse(List.of());
  }

  /** Read column after column, as these calls do, x is X transposed. */
  private Peer peer(OpenBlas blas, Arena arena, char triangle, MemorySegment x, MemorySegment y) {
    MemorySegment gram = Native.doubles(arena, (long) n * n);
    MemorySegment w = Native.doubles(arena, n);
    Runnable run =
        () -> {
          blas.multiplyByTranspose(triangle, n, rows, x, gram);
          for (long i = 0; i < (long) n * n; i += n + 1) {
            gram.setAtIndex(JAVA_DOUBLE, i, gram.getAtIndex(JAVA_DOUBLE, i) + PENALTY);
          }
          blas.factor(triangle, n, gram);
          blas.multiplyByVector(n, rows, x, y, w);
          blas.solveFactored(triangle, n, gram, w);
        };
    return new Peer(triangle == 'L' ? LOWER : UPPER, run, w);
  }
}
