package dev.redblue.kernels.internal.dense;

import dev.redblue.kernels.internal.Residuals;
import dev.redblue.kernels.internal.ScaledSum;
import dev.redblue.kernels.support.Verdict;
import dev.redblue.runtime.support.Paging;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Two products of matrices are equal if they take a random vector, the probe, to the same place.
 * Matrices are read row by row, so they may exceed the heap.
 */
final class FreivaldsCheck {
  private static final double EPSILON = Math.ulp(1.0);

  private FreivaldsCheck() {}

  /** Holds C against A times B. */
  static Verdict product(ProductWorkload shape, MemorySegment a, MemorySegment b, MemorySegment c) {
    ScaledSum[] probe = sums(probe(shape.columns()));
    double[] wide = new double[shape.columns()];
    double[] deep = new double[shape.depth()];
    ScaledSum[] throughB = new ScaledSum[shape.depth()];
    Arrays.setAll(throughB, row -> dot(read(b, row, wide), wide.length, probe));
    double rounding = 2 * EPSILON * (2.0 + shape.depth() + shape.columns());
    // Each multiplication behind a row of C may lose half of the least double.
    double underflow = 0.5 * shape.depth() * shape.columns();
    Residuals residuals = new Residuals();
    for (int row = 0; row < shape.rows(); row++) {
      ScaledSum expected = dot(read(a, row, deep), deep.length, throughB);
      ScaledSum found = dot(read(c, row, wide), wide.length, probe);
      if (found.isFinite()) {
        residuals.compare(expected, found, rounding, underflow);
      } else {
        residuals.notFinite(expected);
      }
    }
    return residuals.verdict();
  }

  /**
   * Holds L times its transpose against the lower triangle of A. No entry of a factor exceeds the
   * root of A's diagonal, so a factor never overflows.
   */
  static Verdict cholesky(int size, MemorySegment a, MemorySegment l) {
    // Dividing by those roots weighs all columns alike, however differently they are scaled.
    double[] weights = probe(size);
    double underflow = 0;
    for (int i = 0; i < size; i++) {
      double diagonal = Paging.get(a, (long) i * size + i);
      weights[i] = Math.scalb(weights[i], -Math.getExponent(diagonal) / 2);
      underflow += 0.5 * size * Math.abs(weights[i]);
    }
    ScaledSum[] probe = sums(weights);
    ScaledSum[] throughA = sums(new double[size]);
    ScaledSum[] throughTranspose = sums(new double[size]);
    double[] entries = new double[size];
    for (int row = 0; row < size; row++) {
      throughA[row].add(1, dot(read(a, row, entries), row + 1, probe));
      addColumn(entries, row, probe[row], throughA);
      if (!isRowOfFactor(read(l, row, entries), row)) {
        return Verdict.WRONG;
      }
      addColumn(entries, row + 1, probe[row], throughTranspose);
    }
    Residuals residuals = new Residuals();
    for (int row = 0; row < size; row++) {
      ScaledSum found = dot(read(l, row, entries), row + 1, throughTranspose);
      residuals.compare(throughA[row], found, 2 * EPSILON * (size + 1.0), underflow);
    }
    return residuals.verdict();
  }

  private static boolean isRowOfFactor(double[] entries, int row) {
    for (int column = 0; column < entries.length; column++) {
      if (column > row ? entries[column] != 0 : !Double.isFinite(entries[column])) {
        return false;
      }
    }
    return entries[row] > 0;
  }

  /** Entries keep away from zero, so that no column's error can hide. */
  private static double[] probe(int length) {
    SplittableRandom random = new SplittableRandom(length);
    double[] probe = new double[length];
    Arrays.setAll(probe, _ -> random.nextDouble(0.5, 1) * (random.nextBoolean() ? 1 : -1));
    return probe;
  }

  private static ScaledSum[] sums(double[] values) {
    return Arrays.stream(values)
        .mapToObj(value -> new ScaledSum(value, Math.abs(value), 0))
        .toArray(ScaledSum[]::new);
  }

  /** Fills and returns a buffer that is as wide as the matrix. */
  private static double[] read(MemorySegment matrix, int row, double[] buffer) {
    Paging.read(matrix, (long) row * buffer.length, buffer, 0, buffer.length);
    return buffer;
  }

  private static ScaledSum dot(double[] entries, int count, ScaledSum[] vector) {
    ScaledSum sum = new ScaledSum();
    for (int i = 0; i < count; i++) {
      sum.add(entries[i], vector[i]);
    }
    return sum;
  }

  private static void addColumn(double[] entries, int count, ScaledSum factor, ScaledSum[] vector) {
    for (int i = 0; i < count; i++) {
      vector[i].add(entries[i], factor);
    }
  }
}
