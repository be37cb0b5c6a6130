package dev.redblue.kernels.internal.fft;

import dev.redblue.scheduler.InputException;
import java.util.Arrays;

/**
 * The constants of Bluestein's method, which turns a transform of any length into a convolution of
 * a convenient one: multiply by the chirp, convolve with its conjugate, and multiply by it again.
 *
 * @param factors the chirp, interleaved
 * @param filter the spectrum of the chirp's conjugate at the padded length, interleaved
 */
public record Chirp(double[] factors, double[] filter) {
  /** The longest transform whose filter fits an array. */
  static final int LONGEST = 1 << 28;

  static void requireFeasible(int length) {
    if (length > LONGEST && !Primes.isSmooth(length)) {
      throw new InputException(
          "an FFT longer than %d may have no prime factor above %d, but %d has one"
              .formatted(LONGEST, Primes.LARGEST_RADIX, length));
    }
  }

  /** What making them takes besides: a copy of the filter, and the tables of its own transform. */
  public static long scratchBytes(int length) {
    return 36L * padded(length);
  }

  /** Refuses a length whose constants the heap cannot hold. */
  public static void requireHeap(int length) {
    long bytes = 16L * length + 16L * padded(length) + scratchBytes(length);
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > heap / 3 * 2) {
      throw new InputException(
          ("an FFT of length %d has a prime factor above %d, and so needs %d MiB of tables, too"
               + " much for a heap of %d MiB: raise -Xmx, or pad it to a length of small factors")
              .formatted(length, Primes.LARGEST_RADIX, bytes >> 20, heap >> 20));
    }
  }

  /** The constants for the forward transform, or for the inverse with its division by n. */
  public static Chirp of(int length, boolean inverse) {
    int padded = padded(length);
    Roots roots = new Roots(2L * length);
    MixedRadix transform = new MixedRadix(padded, new ScalarButterflies());
    double[] factors = new double[2 * length];
    double[] filter = new double[2 * padded + MixedRadix.scratch(padded)];
    double divisor = inverse ? length : 1;
    for (int i = 0; i < length; i++) {
      roots.write((long) i * i % roots.order(), factors, 2 * i, 2 * i + 1);
      factors[2 * i + 1] *= inverse ? -1 : 1;
      int ahead = 2 * transform.position(i);
      int behind = 2 * transform.position((padded - i) % padded);
      filter[ahead] = factors[2 * i] / divisor;
      filter[ahead + 1] = -factors[2 * i + 1] / divisor;
      System.arraycopy(filter, ahead, filter, behind, 2);
    }
    transform.apply(filter, 0, 2, 2 * padded);
    return new Chirp(factors, Arrays.copyOf(filter, 2 * padded));
  }

  /** The convolution's length: a power of two times 1, 3 or 5, too long for the ends to meet. */
  public static int padded(int length) {
    int least = 2 * length - 1;
    int quarter = Math.max(1, Integer.highestOneBit(least) / 4);
    int quarters = Math.ceilDiv(least, quarter);
    return quarter * (quarters == 7 ? 8 : quarters);
  }
}
