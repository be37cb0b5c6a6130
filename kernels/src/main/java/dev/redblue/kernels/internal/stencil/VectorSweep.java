package dev.redblue.kernels.internal.stencil;

import static dev.redblue.kernels.internal.Vectors.LANES;
import static dev.redblue.kernels.internal.Vectors.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/**
 * The inner loops on vectors of the chosen width. Where one strip ends the next begins, so the
 * vector before a row's first is its last, one lane off, and the other way round.
 */
final class VectorSweep implements Sweep {
  private VectorSweep() {}

  /** Returns the interface, so that verifying a caller does not load the Vector API. */
  static Sweep create() {
    return new VectorSweep();
  }

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public void row(double[] m, int above, int middle, int below, int length) {
    continuePastEnd(m, middle, length);
    DoubleVector quarter = broadcast(SPECIES, 0.25);
    DoubleVector left = fromArray(SPECIES, m, middle + length - LANES - 1);
    DoubleVector here = fromArray(SPECIES, m, middle);
    for (int i = 0; i < length; i += LANES) {
      DoubleVector right = fromArray(SPECIES, m, middle + i + LANES);
      DoubleVector vertical =
          fromArray(SPECIES, m, above + i).add(fromArray(SPECIES, m, below + i));
      vertical.add(left.add(right)).mul(quarter).intoArray(m, above + i);
      left = here;
      here = right;
    }
  }

  @Override
  public void fourRows(double[] m, int above, int a, int b, int c, int d, int below, int length) {
    continuePastEnd(m, a, length);
    continuePastEnd(m, b, length);
    continuePastEnd(m, c, length);
    continuePastEnd(m, d, length);
    DoubleVector quarter = broadcast(SPECIES, 0.25);
    int beforeStart = length - LANES - 1;
    DoubleVector leftA = fromArray(SPECIES, m, a + beforeStart);
    DoubleVector leftB = fromArray(SPECIES, m, b + beforeStart);
    DoubleVector leftC = fromArray(SPECIES, m, c + beforeStart);
    DoubleVector leftD = fromArray(SPECIES, m, d + beforeStart);
    DoubleVector hereA = fromArray(SPECIES, m, a);
    DoubleVector hereB = fromArray(SPECIES, m, b);
    DoubleVector hereC = fromArray(SPECIES, m, c);
    DoubleVector hereD = fromArray(SPECIES, m, d);
    for (int i = 0; i < length; i += LANES) {
      DoubleVector rightA = fromArray(SPECIES, m, a + i + LANES);
      DoubleVector rightB = fromArray(SPECIES, m, b + i + LANES);
      DoubleVector rightC = fromArray(SPECIES, m, c + i + LANES);
      DoubleVector rightD = fromArray(SPECIES, m, d + i + LANES);
      DoubleVector up = fromArray(SPECIES, m, above + i);
      DoubleVector down = fromArray(SPECIES, m, below + i);
      up.add(hereB).add(leftA.add(rightA)).mul(quarter).intoArray(m, above + i);
      hereA.add(hereC).add(leftB.add(rightB)).mul(quarter).intoArray(m, a + i);
      hereB.add(hereD).add(leftC.add(rightC)).mul(quarter).intoArray(m, b + i);
      hereC.add(down).add(leftD.add(rightD)).mul(quarter).intoArray(m, c + i);
      leftA = hereA;
      leftB = hereB;
      leftC = hereC;
      leftD = hereD;
      hereA = rightA;
      hereB = rightB;
      hereC = rightC;
      hereD = rightD;
    }
  }

  private static void continuePastEnd(double[] m, int row, int length) {
    fromArray(SPECIES, m, row + 1).intoArray(m, row + length);
  }
}
