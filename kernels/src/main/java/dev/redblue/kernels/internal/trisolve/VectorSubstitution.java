package dev.redblue.kernels.internal.trisolve;

import static dev.redblue.kernels.internal.Vectors.LANES;
import static dev.redblue.kernels.internal.Vectors.SPECIES;
import static dev.redblue.kernels.internal.trisolve.Update.high;
import static dev.redblue.kernels.internal.trisolve.Update.low;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** The inner loop on vectors of the chosen width. It rounds as its twin does, without FMA. */
final class VectorSubstitution implements Substitution {
  private VectorSubstitution() {}

  /** Returns the interface, so that verifying a caller does not load the Vector API. */
  static Substitution create() {
    return new VectorSubstitution();
  }

  @Override
  public void row(double[] m, int header, int end, int bases, int target, int width) {
    int side = 0;
    for (; side + 2 * LANES <= width; side += 2 * LANES) {
      twoVectors(m, header, end, bases, target, width, side);
    }
    if (side < width) {
      oneVector(m, header, end, bases, target, width, side);
    }
  }

  private static void twoVectors(
      double[] m, int header, int end, int bases, int target, int width, int side) {
    DoubleVector first = fromArray(SPECIES, m, target + side);
    DoubleVector second = fromArray(SPECIES, m, target + side + LANES);
    for (int entry = header + 2; entry < end; entry += 2) {
      int known = low(m[bases + high(m[entry])]) + low(m[entry]) * width + side;
      DoubleVector value = broadcast(SPECIES, m[entry + 1]);
      first = first.sub(value.mul(fromArray(SPECIES, m, known)));
      second = second.sub(value.mul(fromArray(SPECIES, m, known + LANES)));
    }
    DoubleVector divisor = broadcast(SPECIES, m[header + 1]);
    first.div(divisor).intoArray(m, target + side);
    second.div(divisor).intoArray(m, target + side + LANES);
  }

  private static void oneVector(
      double[] m, int header, int end, int bases, int target, int width, int side) {
    DoubleVector rest = fromArray(SPECIES, m, target + side);
    for (int entry = header + 2; entry < end; entry += 2) {
      int known = low(m[bases + high(m[entry])]) + low(m[entry]) * width + side;
      rest = rest.sub(broadcast(SPECIES, m[entry + 1]).mul(fromArray(SPECIES, m, known)));
    }
    rest.div(broadcast(SPECIES, m[header + 1])).intoArray(m, target + side);
  }
}
