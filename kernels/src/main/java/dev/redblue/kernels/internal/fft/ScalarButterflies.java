package dev.redblue.kernels.internal.fft;

/** The scalar twin of {@link VectorButterflies}. Its cells are plain interleaved numbers. */
final class ScalarButterflies implements Butterflies {
  @Override
  public int largestPowerOfTwo() {
    return 4;
  }

  @Override
  public boolean reachesOutside(int radix) {
    return radix == 1;
  }

  @Override
  public void gather(
      double[] m, int from, int to, int row, int used, Stage stage, Rows source, int firstRow) {
    int step = source.arrangement == Rows.Arrangement.ZIPPED ? 1 : 2;
    int imaginary = step == 1 ? source.imaginary : 1;
    for (int start = from, index = firstRow; start < to; start += row, index++) {
      for (int i = start, at = source.starts[index]; i < start + used; i += 2, at += step) {
        m[i] = source.factor * source.array[at];
        m[i + 1] = source.factor * source.array[at + imaginary];
      }
    }
  }

  @Override
  public void scatter(double[] m, int from, int to, int row, int used, Stage stage, Rows target) {
    int step = target.arrangement == Rows.Arrangement.ZIPPED ? 1 : 2;
    int imaginary = step == 1 ? target.imaginary : 1;
    for (int start = from, index = 0; start < to; start += row, index++) {
      for (int i = start, at = target.starts[index]; i < start + used; i += 2, at += step) {
        target.array[at] = m[i];
        target.array[at + imaginary] = m[i + 1];
      }
    }
  }

  @Override
  public void merge(double[] m, int from, int to, int row, int used, Stage stage, int scratch) {
    switch (stage.radix()) {
      case 2 -> radix2(m, from, to, row, used, stage);
      case 4 -> radix4(m, from, to, row, used, stage);
      default -> radixOdd(m, from, to, row, used, stage, scratch);
    }
  }

  private static void radix2(double[] m, int from, int to, int row, int used, Stage stage) {
    int gap = stage.span() * row;
    double[] w = stage.twiddles();
    for (int group = from; group < to; group += 2 * gap) {
      for (int start = group, t = 0; t < w.length; start += row, t += 2) {
        for (int a = start; a < start + used; a += 2) {
          int b = a + gap;
          double re = m[b] * w[t] - m[b + 1] * w[t + 1];
          double im = m[b] * w[t + 1] + m[b + 1] * w[t];
          m[b] = m[a] - re;
          m[b + 1] = m[a + 1] - im;
          m[a] += re;
          m[a + 1] += im;
        }
      }
    }
  }

  private static void radix4(double[] m, int from, int to, int row, int used, Stage stage) {
    int gap = stage.span() * row;
    double[] w = stage.twiddles();
    for (int group = from; group < to; group += 4 * gap) {
      for (int start = group, t = 0; t < w.length; start += row, t += 6) {
        double w1r = w[t];
        double w1i = w[t + 1];
        double w2r = w[t + 2];
        double w2i = w[t + 3];
        double w3r = w[t + 4];
        double w3i = w[t + 5];
        for (int a = start; a < start + used; a += 2) {
          int b = a + gap;
          int c = b + gap;
          int d = c + gap;
          double br = m[b] * w1r - m[b + 1] * w1i;
          double bi = m[b] * w1i + m[b + 1] * w1r;
          double cr = m[c] * w2r - m[c + 1] * w2i;
          double ci = m[c] * w2i + m[c + 1] * w2r;
          double dr = m[d] * w3r - m[d + 1] * w3i;
          double di = m[d] * w3i + m[d + 1] * w3r;
          double sumRe = m[a] + cr;
          double sumIm = m[a + 1] + ci;
          double diffRe = m[a] - cr;
          double diffIm = m[a + 1] - ci;
          m[a] = sumRe + (br + dr);
          m[a + 1] = sumIm + (bi + di);
          m[b] = diffRe + (bi - di);
          m[b + 1] = diffIm - (br - dr);
          m[c] = sumRe - (br + dr);
          m[c + 1] = sumIm - (bi + di);
          m[d] = diffRe - (bi - di);
          m[d + 1] = diffIm + (br - dr);
        }
      }
    }
  }

  private void radixOdd(double[] m, int from, int to, int row, int used, Stage stage, int scratch) {
    int radix = stage.radix();
    int gap = stage.span() * row;
    double[] w = stage.twiddles();
    for (int group = from; group < to; group += radix * gap) {
      for (int start = group, t = 0; t < w.length; start += row, t += 2 * (radix - 1)) {
        for (int a = start; a < start + used; a += 2) {
          m[scratch] = m[a];
          m[scratch + 1] = m[a + 1];
          for (int part = 1; part < radix; part++) {
            int factor = t + 2 * (part - 1);
            scale(m, a + part * gap, scratch + 2 * part, 2, w[factor], w[factor + 1]);
            m[a] += m[scratch + 2 * part];
            m[a + 1] += m[scratch + 2 * part + 1];
          }
          for (int k = 1; 2 * k < radix; k++) {
            mirroredOutputs(m, scratch, stage, k, a + k * gap, a + (radix - k) * gap);
          }
        }
      }
    }
  }

  /** Outputs k and radix - k share their cosine terms, and their sine terms but for the sign. */
  private static void mirroredOutputs(
      double[] m, int inputs, Stage stage, int k, int target, int mirror) {
    int radix = stage.radix();
    double[] roots = stage.roots();
    double evenRe = m[inputs];
    double evenIm = m[inputs + 1];
    double oddRe = 0;
    double oddIm = 0;
    for (int j = 1, power = k; 2 * j < radix; j++) {
      int low = inputs + 2 * j;
      int high = inputs + 2 * (radix - j);
      evenRe += (m[low] + m[high]) * roots[2 * power];
      evenIm += (m[low + 1] + m[high + 1]) * roots[2 * power];
      oddRe += (m[low] - m[high]) * roots[2 * power + 1];
      oddIm += (m[low + 1] - m[high + 1]) * roots[2 * power + 1];
      power += power + k < radix ? k : k - radix;
    }
    m[target] = evenRe - oddIm;
    m[target + 1] = evenIm + oddRe;
    m[mirror] = evenRe + oddIm;
    m[mirror + 1] = evenIm - oddRe;
  }

  @Override
  public void multiply(
      double[] m, int first, int second, double[] table, int third, int target, int row) {
    for (int i = 0; i < row; i += 2) {
      double re = m[second + i] * table[third + i] - m[second + i + 1] * table[third + i + 1];
      double im = m[second + i] * table[third + i + 1] + m[second + i + 1] * table[third + i];
      double productRe = m[first + i] * re - m[first + i + 1] * im;
      m[target + i + 1] = m[first + i] * im + m[first + i + 1] * re;
      m[target + i] = productRe;
    }
  }

  @Override
  public void scale(double[] m, int source, int target, int row, double re, double im) {
    for (int i = 0; i < row; i += 2) {
      double productRe = m[source + i] * re - m[source + i + 1] * im;
      m[target + i + 1] = m[source + i] * im + m[source + i + 1] * re;
      m[target + i] = productRe;
    }
  }

  @Override
  public void copy(double[] m, int source, int target, int row, double reFactor, double imFactor) {
    for (int i = 0; i < row; i += 2) {
      m[target + i] = m[source + i] * reFactor;
      m[target + i + 1] = m[source + i + 1] * imFactor;
    }
  }

  @Override
  public void mirror(double[] m, int source, int target, int row) {
    for (int i = 0; i < row; i += 2) {
      m[target + i] = m[source + row - 2 - i];
      m[target + i + 1] = -m[source + row - 1 - i];
    }
  }

  @Override
  public void unzip(double[] m, int source, int re, int im, int width) {
    for (int i = 0; i < width; i++) {
      m[re + i] = m[source + 2 * i];
      m[im + i] = m[source + 2 * i + 1];
    }
  }

  @Override
  public void tangle(
      double[] m, int a, int b, int toA, int toB, int row, double factor, double wRe, double wIm) {
    for (int i = 0; i < row; i += 2) {
      double sumRe = factor * m[a + i] + factor * m[b + i];
      double sumIm = factor * m[a + i + 1] - factor * m[b + i + 1];
      double re = factor * m[a + i] - factor * m[b + i];
      double im = factor * m[a + i + 1] + factor * m[b + i + 1];
      double turnedRe = re * wRe - im * wIm;
      double turnedIm = re * wIm + im * wRe;
      m[toA + i] = sumRe + turnedRe;
      m[toA + i + 1] = sumIm + turnedIm;
      m[toB + i] = sumRe - turnedRe;
      m[toB + i + 1] = turnedIm - sumIm;
    }
  }
}
