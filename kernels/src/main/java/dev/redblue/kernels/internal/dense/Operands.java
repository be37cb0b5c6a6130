package dev.redblue.kernels.internal.dense;

import dev.redblue.kernels.internal.layout.Panels;

/**
 * What a run of {@link MicroKernel} calls has in common. Offsets and strides count their array's
 * elements. The fields are public for generated code.
 */
public final class Operands {
  /** With no stride, the sums of a product that starts. */
  private static final double[] ZEROS = new double[Panels.WIDE];

  private static final ThreadLocal<Operands> OWN = ThreadLocal.withInitial(Operands::new);

  public double[] a = ZEROS;
  public int aStride;
  public double[] sums = ZEROS;
  public int sumStride;

  /** A {@code double[]} or a {@code float[]}. */
  public Object out = ZEROS;

  public int outStride;
  public int depth;

  private Operands() {}

  /** The calling thread's, so that workers allocate nothing, for an update in fast memory. */
  static Operands within(double[] memory, int aStride, int sumStride) {
    Operands own = OWN.get();
    own.a = memory;
    own.aStride = aStride;
    own.sums = memory;
    own.sumStride = sumStride;
    own.out = memory;
    own.outStride = sumStride;
    return own;
  }

  /** Has the sums be zeros, from offset 0. */
  void startSums() {
    sums = ZEROS;
    sumStride = 0;
  }

  /** Lets go of the arrays, which the thread would otherwise keep alive. */
  void release() {
    a = ZEROS;
    sums = ZEROS;
    out = ZEROS;
  }
}
