package dev.redblue.kernels.internal.fft;

import java.util.ArrayList;
import java.util.List;

/** How a length factors, which decides the method for it. */
final class Primes {
  /** A butterfly's cost for each element grows with its radix; past this, a convolution is less. */
  static final int LARGEST_RADIX = 61;

  private Primes() {}

  /** The prime factors, the largest first. */
  static List<Integer> of(int number) {
    List<Integer> primes = new ArrayList<>();
    int rest = number;
    for (int prime = 2; prime <= rest / prime; prime++) {
      for (; rest % prime == 0; rest /= prime) {
        primes.add(prime);
      }
    }
    if (rest > 1) {
      primes.add(rest);
    }
    return primes.reversed();
  }

  /** Whether butterflies alone can transform this length. */
  static boolean isSmooth(int length) {
    return length == 1 || of(length).getFirst() <= LARGEST_RADIX;
  }
}
