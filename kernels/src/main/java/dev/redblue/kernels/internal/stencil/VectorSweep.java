package dev.redblue.kernels.internal.stencil;

import static jdk.incubator.vector.DoubleVector.fromArray;

import dev.redblue.kernels.internal.VectorPath;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The inner loop on vectors of the chosen width. */
final class VectorSweep implements Sweep {
  private static final VectorSpecies<Double> SPECIES =
      VectorSpecies.of(double.class, VectorShape.forBitSize(VectorPath.CHOSEN.bits()));
  private static final double[] SELECTORS = IntStream.range(0, 2 * STEP).asDoubleStream().toArray();

  private VectorSweep() {}

  /** Returns the interface, so that verifying a caller does not load the Vector API. */
  static Sweep create() {
    return new VectorSweep();
  }

  @Override
  public void row(double[] m, int above, int middle, int below, int length) {
    if (SPECIES.length() == STEP) {
      shifting(m, above, middle, below, length);
    } else {
      reloading(m, above, middle, below, length);
    }
  }

  /** A vector of a whole line that is loaded one element off costs two loads, so this shifts. */
  private static void shifting(double[] m, int above, int middle, int below, int length) {
    DoubleVector toLeft = fromArray(SPECIES, SELECTORS, STEP - 1);
    DoubleVector toRight = fromArray(SPECIES, SELECTORS, 1);
    DoubleVector before = fromArray(SPECIES, m, middle - STEP);
    DoubleVector here = fromArray(SPECIES, m, middle);
    for (int i = 0; i < length; i += STEP) {
      DoubleVector after = fromArray(SPECIES, m, middle + i + STEP);
      DoubleVector vertical =
          fromArray(SPECIES, m, above + i).add(fromArray(SPECIES, m, below + i));
      DoubleVector horizontal =
          toLeft.selectFrom(before, here).add(toRight.selectFrom(here, after));
      vertical.add(horizontal).mul(0.25).intoArray(m, above + i);
      before = here;
      here = after;
    }
  }

  private static void reloading(double[] m, int above, int middle, int below, int length) {
    for (int i = 0; i < length; i += SPECIES.length()) {
      DoubleVector vertical =
          fromArray(SPECIES, m, above + i).add(fromArray(SPECIES, m, below + i));
      DoubleVector horizontal =
          fromArray(SPECIES, m, middle + i - 1).add(fromArray(SPECIES, m, middle + i + 1));
      vertical.add(horizontal).mul(0.25).intoArray(m, above + i);
    }
  }
}
