package dev.redblue.cli.internal.expr;

import dev.redblue.cli.data.Triangle;
import java.util.Arrays;

/** Products, factors, solves and Jacobi's iteration on real matrices, by their definitions. */
final class PlainAlgebra {
  /** The terms between two looks at a product's partial sums. Their rows stay in the cache. */
  private static final int STRIDE = 16;

  private PlainAlgebra() {}

  static PlainArray product(PlainArray a, PlainArray b, Rounding rounding) {
    int width = b.columns;
    PlainArray result = new PlainArray(a.rows, width, false);
    double[] absolutes = new double[result.re.length];
    double[] peaks = new double[result.re.length];
    double[] sum = new double[width];
    double[] absolute = new double[width];
    double[][] rows = new double[Math.min(STRIDE, b.rows)][width];
    for (int first = 0; first < b.rows; first += STRIDE) {
      int count = Math.min(STRIDE, b.rows - first);
      for (int k = 0; k < count; k++) {
        System.arraycopy(b.re, (first + k) * width, rows[k], 0, width);
      }
      for (int i = 0; i < a.rows; i++) {
        Arrays.fill(sum, 0);
        Arrays.fill(absolute, 0);
        for (int k = 0; k < count; k++) {
          addTerms(a.re[i * a.columns + first + k], rows[k], sum, absolute);
        }
        for (int j = 0, at = i * width; j < width; j++, at++) {
          result.re[at] += sum[j];
          absolutes[at] += absolute[j];
          peaks[at] = Math.max(peaks[at], Math.abs(result.re[at]));
        }
      }
    }
    Arrays.setAll(
        result.re, at -> rounding.disturbSum(result.re[at], b.rows, peaks[at], absolutes[at]));
    return result;
  }

  private static void addTerms(double factor, double[] row, double[] sum, double[] absolute) {
    for (int j = 0; j < row.length; j++) {
      double term = factor * row[j];
      sum[j] += term;
      absolute[j] += Math.abs(term);
    }
  }

  /** Of a matrix that is not positive definite, the factor has NaNs. */
  static PlainArray cholesky(PlainArray a, Rounding rounding) {
    int n = a.rows;
    PlainArray factor = new PlainArray(n, n, false);
    double[] l = factor.re;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = a.re[i * n + j];
        double absolute = Math.abs(rest);
        for (int k = 0; k < j; k++) {
          double term = l[i * n + k] * l[j * n + k];
          rest -= term;
          absolute += Math.abs(term);
        }
        rest = rounding.disturb(rest, Rounding.growth(j) * absolute);
        l[i * n + j] = i == j ? Math.sqrt(rest) : rest / l[j * n + j];
      }
    }
    return factor;
  }

  static PlainArray solve(PlainArray a, PlainArray b, boolean lower, Rounding rounding) {
    int n = a.rows;
    Substitution x = new Substitution(b, rounding);
    for (int done = 0; done < n; done++) {
      int i = lower ? done : n - 1 - done;
      for (int k = lower ? 0 : i + 1; k < (lower ? i : n); k++) {
        x.subtract(i, a.re[i * n + k], k);
      }
      x.divide(i, a.re[i * n + i]);
    }
    return x.values;
  }

  static PlainArray solve(Triangle a, PlainArray b, Rounding rounding) {
    long[] byRow = new long[a.entries()];
    Arrays.setAll(byRow, entry -> ((long) a.row(entry) << Integer.SIZE) | entry);
    Arrays.sort(byRow);
    Substitution x = new Substitution(b, rounding);
    for (int i = 0, next = 0; i < a.size(); i++) {
      double diagonal = 0;
      for (; next < byRow.length && a.row((int) byRow[next]) == i; next++) {
        int entry = (int) byRow[next];
        if (a.column(entry) == i) {
          diagonal += a.value(entry);
        } else if (a.value(entry) != 0) {
          x.subtract(i, a.value(entry), a.column(entry));
        }
      }
      x.divide(i, diagonal);
    }
    return x.values;
  }

  /** Right-hand sides that turn into solutions, one row after another. */
  private static final class Substitution {
    final PlainArray values;
    private final Rounding rounding;
    private final double[] absolute;
    private int terms;

    Substitution(PlainArray sides, Rounding rounding) {
      values = sides.copy();
      this.rounding = rounding;
      absolute = new double[sides.columns];
    }

    void subtract(int row, double factor, int solvedRow) {
      int width = values.columns;
      for (int j = 0; j < width; j++) {
        double term = factor * values.re[solvedRow * width + j];
        values.re[row * width + j] -= term;
        absolute[j] += Math.abs(term);
      }
      terms++;
    }

    void divide(int row, double diagonal) {
      for (int j = 0, at = row * values.columns; j < values.columns; j++, at++) {
        double magnitude = Rounding.growth(terms) * (absolute[j] + Math.abs(values.re[at]));
        values.re[at] = rounding.disturb(values.re[at], magnitude) / diagonal;
      }
      Arrays.fill(absolute, 0);
      terms = 0;
    }
  }

  static PlainArray jacobi(PlainArray grid, int steps, Rounding rounding) {
    PlainArray now = grid.copy();
    PlainArray next = grid.copy();
    int width = grid.columns;
    for (int step = 0; step < steps; step++) {
      for (int row = 1; row < grid.rows - 1; row++) {
        for (int at = row * width + 1; at < (row + 1) * width - 1; at++) {
          double up = now.re[at - width];
          double down = now.re[at + width];
          double left = now.re[at - 1];
          double right = now.re[at + 1];
          double absolute = Math.abs(up) + Math.abs(down) + Math.abs(left) + Math.abs(right);
          next.re[at] = rounding.disturb(up + down + left + right, absolute) / 4;
        }
      }
      PlainArray spare = now;
      now = next;
      next = spare;
    }
    return now;
  }
}
