package dev.redblue.bench;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static jdk.incubator.vector.FloatVector.SPECIES_PREFERRED;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/** The peers' loops over the rows of a matrix of floats: in place, on vectors and on all cores. */
final class RowLoops {
  private static final int LANES = SPECIES_PREFERRED.length();
  private static final ByteOrder ORDER = ByteOrder.nativeOrder();

  private RowLoops() {}

  /**
   * Softmax but for its division: each element becomes the exponential of its distance below its
   * row's greatest, and each row's sum is kept. The second pass over a row finds it in the cache.
   */
  static void exponentiate(MemorySegment matrix, int rows, int columns, float[] sums) {
    Chunks.forEachRow(
        rows,
        i -> {
          MemorySegment row = row(matrix, i, columns);
          sums[i] = exponentiateRow(row, columns, greatest(row, columns));
        });
  }

  private static float greatest(MemorySegment row, int columns) {
    int end = SPECIES_PREFERRED.loopBound(columns);
    FloatVector lanes = FloatVector.broadcast(SPECIES_PREFERRED, Float.NEGATIVE_INFINITY);
    for (int j = 0; j < end; j += LANES) {
      // Unlike max, this spends no instructions on NaN and the sign of zero.
      FloatVector next = load(row, j);
      lanes = lanes.blend(next, lanes.lt(next));
    }
    float greatest = lanes.reduceLanes(VectorOperators.MAX);
    for (int j = end; j < columns; j++) {
      greatest = Math.max(greatest, row.getAtIndex(JAVA_FLOAT, j));
    }
    return greatest;
  }

  private static float exponentiateRow(MemorySegment row, int columns, float greatest) {
    int end = SPECIES_PREFERRED.loopBound(columns);
    FloatVector sums = FloatVector.zero(SPECIES_PREFERRED);
    for (int j = 0; j < end; j += LANES) {
      FloatVector power = load(row, j).sub(greatest).lanewise(VectorOperators.EXP);
      store(power, row, j);
      sums = sums.add(power);
    }
    float sum = sums.reduceLanes(VectorOperators.ADD);
    for (int j = end; j < columns; j++) {
      float power = (float) Math.exp(row.getAtIndex(JAVA_FLOAT, j) - greatest);
      row.setAtIndex(JAVA_FLOAT, j, power);
      sum += power;
    }
    return sum;
  }

  /** Divides each row by a number of its own. */
  static void divide(MemorySegment matrix, int rows, int columns, float[] divisors) {
    Chunks.forEachRow(rows, i -> scaleRow(row(matrix, i, columns), columns, 1 / divisors[i]));
  }

  private static void scaleRow(MemorySegment row, int columns, float factor) {
    int end = SPECIES_PREFERRED.loopBound(columns);
    for (int j = 0; j < end; j += LANES) {
      store(load(row, j).mul(factor), row, j);
    }
    for (int j = end; j < columns; j++) {
      row.setAtIndex(JAVA_FLOAT, j, row.getAtIndex(JAVA_FLOAT, j) * factor);
    }
  }

  /** Adds a bias to each row and applies ReLU, in one pass. */
  static void addAndRectify(MemorySegment matrix, int rows, int columns, MemorySegment bias) {
    Chunks.forEachRow(rows, i -> addAndRectifyRow(row(matrix, i, columns), columns, bias));
  }

  private static void addAndRectifyRow(MemorySegment row, int columns, MemorySegment bias) {
    int end = SPECIES_PREFERRED.loopBound(columns);
    for (int j = 0; j < end; j += LANES) {
      store(load(row, j).add(load(bias, j)).max(0f), row, j);
    }
    for (int j = end; j < columns; j++) {
      float sum = row.getAtIndex(JAVA_FLOAT, j) + bias.getAtIndex(JAVA_FLOAT, j);
      row.setAtIndex(JAVA_FLOAT, j, Math.max(sum, 0));
    }
  }

  /** Makes each row a copy of one. */
  static void fill(MemorySegment matrix, int rows, int columns, MemorySegment source) {
    Chunks.forEachRow(rows, i -> row(matrix, i, columns).copyFrom(source));
  }

  private static MemorySegment row(MemorySegment matrix, int row, int columns) {
    long bytes = (long) columns * Float.BYTES;
    return matrix.asSlice(row * bytes, bytes);
  }

  private static FloatVector load(MemorySegment from, long index) {
    return FloatVector.fromMemorySegment(SPECIES_PREFERRED, from, index * Float.BYTES, ORDER);
  }

  private static void store(FloatVector vector, MemorySegment into, long index) {
    vector.intoMemorySegment(into, index * Float.BYTES, ORDER);
  }
}
