package dev.redblue.kernels.internal.stencil;

import static jdk.incubator.vector.DoubleVector.fromArray;

import dev.redblue.kernels.internal.VectorPath;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The inner loop on vectors of the chosen width. */
final class VectorSweep implements Sweep {
  private static final VectorSpecies<Double> SPECIES =
      VectorSpecies.of(double.class, VectorShape.forBitSize(VectorPath.CHOSEN.bits()));

  private VectorSweep() {}

  /** Returns the interface, so that verifying a caller does not load the Vector API. */
  static Sweep create() {
    return new VectorSweep();
  }

  @Override
  public void row(double[] m, int above, int middle, int below, int length) {
    for (int i = 0; i < length; i += SPECIES.length()) {
      DoubleVector vertical =
          fromArray(SPECIES, m, above + i).add(fromArray(SPECIES, m, below + i));
      DoubleVector horizontal =
          fromArray(SPECIES, m, middle + i - 1).add(fromArray(SPECIES, m, middle + i + 1));
      vertical.add(horizontal).mul(0.25).intoArray(m, above + i);
    }
  }
}
