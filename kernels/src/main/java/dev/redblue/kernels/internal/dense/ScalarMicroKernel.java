package dev.redblue.kernels.internal.dense;

import dev.redblue.kernels.internal.layout.Floats;
import dev.redblue.kernels.internal.layout.PairedPanels;
import dev.redblue.kernels.internal.layout.Panels;

/** The scalar twin of the generated micro-kernels: six rows of two columns. */
record ScalarMicroKernel(Stripe.Form form) implements MicroKernel {
  @Override
  public long multiply(
      double[] memory,
      int a,
      int aStride,
      int b,
      int c,
      int cStride,
      int depth,
      int ahead,
      int aheadStep) {
    if (form.single()) {
      for (int row = 0; row < Panels.STRIPE; row += 2) {
        floats(memory, a + row * aStride, aStride, b, c + row * cStride, cStride, depth);
      }
    } else if (form.aByDepth()) {
      doubles(memory, a, 1, Panels.WIDTH, b, c, cStride, depth);
    } else {
      doubles(memory, a, aStride, 1, b, c, cStride, depth);
    }
    return 0;
  }

  private void doubles(
      double[] m, int a, int down, int along, int b, int c, int cStride, int depth) {
    double c00 = 0;
    double c01 = 0;
    double c10 = 0;
    double c11 = 0;
    double c20 = 0;
    double c21 = 0;
    double c30 = 0;
    double c31 = 0;
    double c40 = 0;
    double c41 = 0;
    double c50 = 0;
    double c51 = 0;
    for (int p = 0, at = a; p < depth; p++, at += along) {
      double b0 = m[b + p * Panels.WIDTH];
      double b1 = m[b + p * Panels.WIDTH + 1];
      c00 += m[at] * b0;
      c01 += m[at] * b1;
      c10 += m[at + down] * b0;
      c11 += m[at + down] * b1;
      c20 += m[at + 2 * down] * b0;
      c21 += m[at + 2 * down] * b1;
      c30 += m[at + 3 * down] * b0;
      c31 += m[at + 3 * down] * b1;
      c40 += m[at + 4 * down] * b0;
      c41 += m[at + 4 * down] * b1;
      c50 += m[at + 5 * down] * b0;
      c51 += m[at + 5 * down] * b1;
    }
    store(m, c, c00, c01);
    store(m, c + cStride, c10, c11);
    store(m, c + 2 * cStride, c20, c21);
    store(m, c + 3 * cStride, c30, c31);
    store(m, c + 4 * cStride, c40, c41);
    store(m, c + 5 * cStride, c50, c51);
  }

  private void store(double[] m, int c, double first, double second) {
    m[c] = form.adds() ? m[c] + first : first;
    m[c + 1] = form.adds() ? m[c + 1] + second : second;
  }

  /**
   * Two rows. In scalar code a vector is one double, so B has a straight pair and a crossed one.
   */
  private void floats(double[] m, int a, int aStride, int b, int c, int cStride, int depth) {
    float c00 = 0;
    float c01 = 0;
    float c10 = 0;
    float c11 = 0;
    for (int p = 0; p < depth; p++) {
      double straight = m[b + p * PairedPanels.WIDTH];
      double crossed = m[b + p * PairedPanels.WIDTH + 1];
      float even = Floats.low(m[a + p]);
      float odd = Floats.high(m[a + p]);
      c00 += even * Floats.low(straight) + odd * Floats.high(crossed);
      c01 += even * Floats.low(crossed) + odd * Floats.high(straight);
      even = Floats.low(m[a + aStride + p]);
      odd = Floats.high(m[a + aStride + p]);
      c10 += even * Floats.low(straight) + odd * Floats.high(crossed);
      c11 += even * Floats.low(crossed) + odd * Floats.high(straight);
    }
    storePair(m, c, c00, c01);
    storePair(m, c + cStride, c10, c11);
  }

  private void storePair(double[] m, int c, float first, float second) {
    m[c] =
        form.adds()
            ? Floats.pair(Floats.low(m[c]) + first, Floats.high(m[c]) + second)
            : Floats.pair(first, second);
  }
}
