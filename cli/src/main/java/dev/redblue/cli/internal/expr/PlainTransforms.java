package dev.redblue.cli.internal.expr;

import dev.redblue.cli.internal.expr.Step.Pass;
import java.util.Arrays;
import java.util.List;

/** Fourier transforms of one length: radix 2, and Bluestein's convolution for other lengths. */
final class PlainTransforms {
  private final int length;
  private final int padded;
  private final PlainArray roots;
  private final PlainArray chirp;
  private final PlainArray filter;
  private final PlainArray line;

  private PlainTransforms(Pass pass) {
    length = pass.length();
    padded = (int) padded(pass);
    line = new PlainArray(1, padded, true);
    roots = new PlainArray(1, Math.max(1, padded / 2), true);
    for (int k = 0; k < padded / 2; k++) {
      roots.set(k, unit(-2.0 * k / padded));
    }
    chirp = new PlainArray(1, isDirect(pass) ? 0 : length, true);
    filter = new PlainArray(1, isDirect(pass) ? 0 : padded, true);
    if (!isDirect(pass)) {
      for (int k = 0; k < length; k++) {
        double halfTurns = (double) ((long) k * k % (2L * length)) / length;
        chirp.set(k, unit(-halfTurns));
        filter.set(k, unit(halfTurns));
        filter.set((padded - k) % padded, unit(halfTurns));
      }
      radix2(filter);
    }
  }

  static boolean isDirect(Pass pass) {
    return Integer.bitCount(pass.length()) == 1;
  }

  /** The doubles in a pass's tables and its line. */
  static double scratch(Pass pass) {
    return (isDirect(pass) ? 3.0 : 6.0) * padded(pass);
  }

  private static long padded(Pass pass) {
    return isDirect(pass) ? pass.length() : 4L * Integer.highestOneBit(pass.length());
  }

  private static Complex unit(double halfTurns) {
    return new Complex(Math.cos(Math.PI * halfTurns), Math.sin(Math.PI * halfTurns));
  }

  static PlainArray apply(List<Pass> passes, PlainArray operand, Rounding rounding) {
    PlainArray x = operand;
    for (Pass pass : passes) {
      PlainTransforms transform = new PlainTransforms(pass);
      x =
          pass.axis() == 1
              ? transform.ofRows(pass, x, rounding)
              : transform.ofRows(pass, x.transposed(), rounding).transposed();
    }
    return x;
  }

  /** The inverse is the conjugate of the transform of the conjugate, over the length. */
  private PlainArray ofRows(Pass pass, PlainArray x, Rounding rounding) {
    int half = length / 2 + 1;
    boolean toReal = pass.real() && pass.inverse();
    int sign = pass.inverse() ? -1 : 1;
    double scale = pass.inverse() ? 1.0 / length : 1;
    PlainArray result = new PlainArray(x.rows, pass.real() && !toReal ? half : length, !toReal);
    for (int row = 0; row < x.rows; row++) {
      Arrays.fill(line.re, 0);
      Arrays.fill(line.im, 0);
      for (int k = 0; k < Math.min(x.columns, toReal ? half : length); k++) {
        Complex z = x.get(row * x.columns + k);
        boolean ownMirror = k == 0 || 2 * k == length;
        line.set(k, new Complex(z.re(), toReal && ownMirror ? 0 : sign * z.im()));
        if (toReal && !ownMirror) {
          line.set(length - k, z);
        }
      }
      transformLine();
      double spread = spread(rounding);
      for (int k = 0; k < result.columns; k++) {
        double magnitude = spread + Math.abs(line.re[k]) + Math.abs(line.im[k]);
        result.set(
            row * result.columns + k,
            new Complex(
                scale * rounding.disturb(line.re[k], magnitude),
                scale * sign * rounding.disturb(line.im[k], magnitude)));
      }
    }
    return result;
  }

  /**
   * The magnitude whose rounding reaches every frequency: the root mean square, and the peak in the
   * double precision that transforms compute in.
   */
  private double spread(Rounding rounding) {
    double peak = Double.MIN_NORMAL;
    for (int k = 0; k < length; k++) {
      peak = Math.max(peak, Math.max(Math.abs(line.re[k]), Math.abs(line.im[k])));
    }
    double squares = 0;
    for (int k = 0; k < length; k++) {
      double re = line.re[k] / peak;
      double im = line.im[k] / peak;
      squares += re * re + im * im;
    }
    return peak * (2 * Math.sqrt(squares / length) + Math.ulp(1.0) / rounding.epsilon());
  }

  private void transformLine() {
    if (padded == length) {
      radix2(line);
      return;
    }
    for (int k = 0; k < length; k++) {
      line.set(k, line.get(k).times(chirp.get(k)));
    }
    radix2(line);
    for (int k = 0; k < padded; k++) {
      Complex z = line.get(k).times(filter.get(k));
      line.set(k, new Complex(z.re() / padded, -z.im() / padded));
    }
    radix2(line);
    for (int k = 0; k < length; k++) {
      line.set(k, new Complex(line.re[k], -line.im[k]).times(chirp.get(k)));
    }
  }

  private void radix2(PlainArray x) {
    for (int i = 1; i < padded; i++) {
      int mirror = Integer.reverse(i) >>> (Integer.numberOfLeadingZeros(padded) + 1);
      if (i < mirror) {
        Complex held = x.get(i);
        x.set(i, x.get(mirror));
        x.set(mirror, held);
      }
    }
    for (int half = 1; half < padded; half *= 2) {
      int stride = padded / (2 * half);
      for (int start = 0; start < padded; start += 2 * half) {
        for (int k = 0, i = start, j = start + half; k < half; k++, i++, j++) {
          double re = x.re[j] * roots.re[k * stride] - x.im[j] * roots.im[k * stride];
          double im = x.re[j] * roots.im[k * stride] + x.im[j] * roots.re[k * stride];
          x.re[j] = x.re[i] - re;
          x.im[j] = x.im[i] - im;
          x.re[i] += re;
          x.im[i] += im;
        }
      }
    }
  }
}
