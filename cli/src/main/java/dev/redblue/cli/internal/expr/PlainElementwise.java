package dev.redblue.cli.internal.expr;

import dev.redblue.cli.internal.expr.Step.Reducer;

/** Element-wise steps and reductions, by their definitions. */
final class PlainElementwise {
  private PlainElementwise() {}

  static PlainArray apply(
      ElementFunction function, Step step, PlainArray x, PlainArray y, Rounding rounding) {
    PlainArray result = PlainEvaluation.blank(step);
    boolean complex = x.isComplex() || y.isComplex();
    boolean exact = function.isExact(complex);
    // NumPy takes this power as a root, which differs at -0 and at minus infinity.
    boolean root = function == ElementFunction.POWER && y.re.length == 1 && y.re[0] == 0.5;
    ElementFunction real = root ? ElementFunction.SQRT : function;
    for (int row = 0, at = 0; row < result.rows; row++) {
      for (int column = 0; column < result.columns; column++, at++) {
        // A plain number takes the precision of the array that it meets.
        int i = x.broadcast(row, column);
        int j = y.broadcast(row, column);
        if (complex) {
          Complex b = round(y.get(j), rounding);
          Complex z = function.of(round(x.get(i), rounding), b);
          result.set(at, exact ? z : disturb(z, magnitude(function, z, b), rounding));
        } else {
          double z = real.of(rounding.round(x.re[i]), rounding.round(y.re[j]));
          result.re[at] = exact ? z : rounding.disturb(z, Math.abs(z));
        }
      }
    }
    return result;
  }

  private static Complex round(Complex z, Rounding rounding) {
    return new Complex(rounding.round(z.re()), rounding.round(z.im()));
  }

  /** A complex logarithm has an absolute error, and a power is the exponential of one. */
  private static double magnitude(ElementFunction function, Complex result, Complex exponent) {
    double size = Math.abs(result.re()) + Math.abs(result.im());
    return switch (function) {
      case LOG -> 1 + size;
      case POWER -> size == 0 ? 0 : size * (1 + Math.abs(Math.log(size)) + exponent.abs());
      default -> size;
    };
  }

  /** A zero stays, since its sign picks a side of a branch cut. */
  private static Complex disturb(Complex z, double magnitude, Rounding rounding) {
    return new Complex(
        rounding.disturb(z.re(), magnitude),
        z.im() == 0 ? z.im() : rounding.disturb(z.im(), magnitude));
  }

  /** Reduces each row to one element. */
  static PlainArray reduce(Reducer reducer, PlainArray x, Rounding rounding) {
    PlainArray result = new PlainArray(1, x.rows, x.isComplex());
    ElementFunction pick =
        reducer == Reducer.MAX ? ElementFunction.MAXIMUM : ElementFunction.MINIMUM;
    for (int row = 0; row < x.rows; row++) {
      int start = row * x.columns;
      if (reducer == Reducer.MAX || reducer == Reducer.MIN) {
        Complex best = x.get(start);
        for (int i = 1; i < x.columns; i++) {
          best = pick.of(best, x.get(start + i));
        }
        result.set(row, best);
      } else {
        double count = reducer == Reducer.MEAN ? x.columns : 1;
        double im = x.isComplex() ? sum(x.im, start, x.columns, rounding) : 0;
        result.set(row, new Complex(sum(x.re, start, x.columns, rounding) / count, im / count));
      }
    }
    return result;
  }

  /** Compensated, so that its own error does not grow with the length. */
  private static double sum(double[] terms, int start, int count, Rounding rounding) {
    double sum = 0;
    double lost = 0;
    double peak = 0;
    double absolute = 0;
    for (int i = start; i < start + count; i++) {
      double next = sum + terms[i];
      double added = next - sum;
      lost += (sum - (next - added)) + (terms[i] - added);
      sum = next;
      peak = Math.max(peak, Math.abs(sum));
      absolute += Math.abs(terms[i]);
    }
    return rounding.disturbSum(Double.isFinite(lost) ? sum + lost : sum, count, peak, absolute);
  }
}
