package dev.redblue.kernels.internal.dense;

import dev.redblue.kernels.support.Workload;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;

/** The definitions, in the plainest loops. */
public final class Matrices {
  private Matrices() {}

  /** A workload's operands, at random. */
  public static double[][] operands(Workload workload) {
    double[][] operands =
        workload.operandLengths().stream()
            .map(n -> new double[n.intValue()])
            .toArray(double[][]::new);
    workload.randomize(workload.resultLength(), segments(operands));
    return operands;
  }

  static List<MemorySegment> segments(double[]... arrays) {
    return Arrays.stream(arrays).map(MemorySegment::ofArray).toList();
  }

  /** The product of two row-major matrices that share a depth. */
  public static double[] product(double[] a, double[] b, int depth) {
    int columns = b.length / depth;
    double[] c = new double[a.length / depth * columns];
    for (int i = 0; i < c.length; i++) {
      for (int p = 0; p < depth; p++) {
        c[i] += a[i / columns * depth + p] * b[p * columns + i % columns];
      }
    }
    return c;
  }

  /** The Cholesky factor, element by element. */
  public static double[] factor(double[] a, int n) {
    double[] l = new double[n * n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = a[i * n + j];
        for (int p = 0; p < j; p++) {
          rest -= l[i * n + p] * l[j * n + p];
        }
        l[i * n + j] = i == j ? Math.sqrt(rest) : rest / l[j * n + j];
      }
    }
    return l;
  }

  /** The largest difference between elements; NaN if either has one. */
  public static double distance(double[] one, double[] other) {
    double distance = one.length == other.length ? 0 : Double.NaN;
    for (int i = 0; i < one.length; i++) {
      distance = Math.max(distance, Math.abs(one[i] - other[i]));
    }
    return distance;
  }
}
