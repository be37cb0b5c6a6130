package dev.redblue.kernels.internal.dense;

import dev.redblue.kernels.internal.layout.Floats;
import dev.redblue.kernels.internal.layout.PairedPanels;
import dev.redblue.kernels.internal.layout.Panels;

/** The scalar twin of the generated micro-kernels: six rows of two columns. */
record ScalarMicroKernel(Stripe.Form form) implements MicroKernel {
  @Override
  public long multiply(
      double[] memory, Operands arrays, int a, int b, int sum, int out, int height, int ahead) {
    // Nothing is lent to scalar code, so it can add to the output where that is.
    int stride = arrays.outStride;
    for (int row = 0; row < height; row++) {
      for (int i = 0; i < (form.single() ? 1 : 2); i++) {
        memory[out + row * stride + i] = arrays.sums[sum + row * arrays.sumStride + i];
      }
    }
    int aStride = arrays.aStride;
    if (form.single()) {
      for (int row = 0; row < height; row += 2) {
        // A last single row is taken twice, and stored once.
        int down = row + 1 < height ? 1 : 0;
        int c = out + row * stride;
        floats(memory, a + row * aStride, down * aStride, b, c, down * stride, arrays.depth);
      }
    } else {
      doubles(memory, a, form.aByDepth() ? 1 : aStride, b, out, stride, height, arrays.depth);
    }
    return 0;
  }

  private void doubles(
      double[] m, int a, int down, int b, int c, int cStride, int height, int depth) {
    int along = form.aByDepth() ? Panels.WIDTH : 1;
    int panel = form.panel();
    int a1 = Math.min(1, height - 1) * down;
    int a2 = Math.min(2, height - 1) * down;
    int a3 = Math.min(3, height - 1) * down;
    int a4 = Math.min(4, height - 1) * down;
    int a5 = Math.min(5, height - 1) * down;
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
      double b0 = m[b + p * panel];
      double b1 = m[b + p * panel + 1];
      c00 += m[at] * b0;
      c01 += m[at] * b1;
      c10 += m[at + a1] * b0;
      c11 += m[at + a1] * b1;
      c20 += m[at + a2] * b0;
      c21 += m[at + a2] * b1;
      c30 += m[at + a3] * b0;
      c31 += m[at + a3] * b1;
      c40 += m[at + a4] * b0;
      c41 += m[at + a4] * b1;
      c50 += m[at + a5] * b0;
      c51 += m[at + a5] * b1;
    }
    store(m, c, true, c00, c01);
    store(m, c + cStride, height > 1, c10, c11);
    store(m, c + 2 * cStride, height > 2, c20, c21);
    store(m, c + 3 * cStride, height > 3, c30, c31);
    store(m, c + 4 * cStride, height > 4, c40, c41);
    store(m, c + 5 * cStride, height > 5, c50, c51);
  }

  private static void store(double[] m, int c, boolean exists, double first, double second) {
    if (exists) {
      m[c] += first;
      m[c + 1] += second;
    }
  }

  /**
   * Two rows. In scalar code a vector is one double, so B has a straight pair and a crossed one.
   */
  private static void floats(double[] m, int a, int aStride, int b, int c, int cStride, int depth) {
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
    if (cStride > 0) {
      storePair(m, c + cStride, c10, c11);
    }
  }

  private static void storePair(double[] m, int c, float first, float second) {
    m[c] = Floats.pair(Floats.low(m[c]) + first, Floats.high(m[c]) + second);
  }
}
