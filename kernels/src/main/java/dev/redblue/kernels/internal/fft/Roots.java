package dev.redblue.kernels.internal.fft;

/** The powers of exp(-2 pi i / order), each a product from two tables of about its root's size. */
final class Roots {
  /** Up to this many bits of an exponent, one table holds every power and nothing is rounded. */
  private static final int DIRECT_BITS = 8;

  private final long order;
  private final int fineBits;
  private final double[] fine;
  private final double[] coarse;

  Roots(long order) {
    this.order = order;
    int bits = Long.SIZE - Long.numberOfLeadingZeros(order - 1);
    fineBits = bits <= DIRECT_BITS ? 0 : bits / 2;
    fine = table(1 << fineBits, 1);
    coarse = table((int) ((order - 1) >> fineBits) + 1, 1L << fineBits);
  }

  long order() {
    return order;
  }

  /** Writes the parts of the power with an exponent from 0 up to, not including, the order. */
  void write(long exponent, double[] target, int reAt, int imAt) {
    int high = 2 * (int) (exponent >> fineBits);
    int low = 2 * (int) (exponent & ((1 << fineBits) - 1));
    double re = coarse[high] * fine[low] - coarse[high + 1] * fine[low + 1];
    double im = coarse[high] * fine[low + 1] + coarse[high + 1] * fine[low];
    target[reAt] = re;
    target[imAt] = im;
  }

  /** Takes whole quarter turns out in integers, so that they are exact and the angle is small. */
  private double[] table(int count, long step) {
    double[] table = new double[2 * count];
    for (int i = 0; i < count; i++) {
      long quarters = (4L * i * step + order / 2) / order;
      double angle = Math.PI / 2 * (4L * i * step - quarters * order) / order;
      double re = Math.cos(angle);
      double im = -Math.sin(angle);
      for (int turn = 0; turn < quarters; turn++) {
        double turned = im;
        im = -re;
        re = turned;
      }
      table[2 * i] = re;
      table[2 * i + 1] = im;
    }
    return table;
  }
}
