package dev.redblue.kernels.internal.fft;

import dev.redblue.runtime.support.Loan;

/**
 * Where a block's rows lie outside it, so that a transform's first stage can read them there, or
 * its last stage write them. The fields are public for generated code.
 */
public final class Rows {
  private static final double[] NOTHING = {};
  private static final ThreadLocal<Rows[]> OWN =
      ThreadLocal.withInitial(() -> new Rows[] {new Rows(), new Rows()});

  public double[] array = NOTHING;

  /** For each row of the block, where it starts in the array. */
  public int[] starts = {};

  /** How far a {@link Arrangement#ZIPPED} row's imaginary parts lie after its real parts. */
  public int imaginary;

  /** What a first stage multiplies by. */
  public double factor;

  Arrangement arrangement = Arrangement.CELLS;

  /** How a row holds its complex numbers. */
  enum Arrangement {
    /** As in a block. */
    CELLS,

    /** As in the user's arrays. */
    INTERLEAVED,

    /** As two real rows. */
    ZIPPED
  }

  private Rows() {}

  /** The calling thread's source, with room for so many starts. */
  static Rows source(double[] array, Arrangement arrangement, int count) {
    return OWN.get()[0].aim(array, arrangement, count);
  }

  /** The same for its target. */
  static Rows target(double[] array, Arrangement arrangement, int count) {
    return OWN.get()[1].aim(array, arrangement, count);
  }

  /** The calling thread's target in lent memory: so many complex rows, or pairs of real ones. */
  static Rows target(Loan loan, boolean real, int count) {
    Rows rows =
        target((double[]) loan.array(), real ? Arrangement.ZIPPED : Arrangement.INTERLEAVED, count);
    rows.imaginary = loan.pitch();
    for (int row = 0; row < count; row++) {
      rows.starts[row] = loan.offset() + row * (real ? 2 : 1) * loan.pitch();
    }
    return rows;
  }

  private Rows aim(double[] newArray, Arrangement newArrangement, int count) {
    array = newArray;
    arrangement = newArrangement;
    factor = 1;
    if (starts.length < count) {
      starts = new int[2 * Integer.highestOneBit(count)];
    }
    return this;
  }

  /** Lets go of the arrays, which the thread would otherwise keep alive. */
  static void release() {
    for (Rows rows : OWN.get()) {
      rows.array = NOTHING;
    }
  }
}
