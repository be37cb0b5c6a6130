package dev.redblue.cli.internal.expr;

import dev.redblue.cli.internal.expr.Value.Inexact;
import dev.redblue.cli.internal.expr.Value.Scalar;
import dev.redblue.cli.internal.expr.Value.Whole;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import java.math.BigInteger;
import java.util.Locale;
import java.util.regex.Pattern;

/** Python's int, float and complex. Integers stay exact, so that a length may be computed. */
final class PythonNumbers {
  private static final Pattern STRAY_UNDERSCORE = Pattern.compile("(?<![0-9])_|_(?![0-9])");
  private static final Pattern PREFIXED = Pattern.compile("0(x[0-9a-f_]+|o[0-7_]+|b[01_]+)(?<!_)");
  private static final Pattern DECIMAL =
      Pattern.compile("([0-9]++\\.?+[0-9]*+|\\.[0-9]++)(e[-+]?[0-9]++)?j?");

  private PythonNumbers() {}

  static Scalar parse(String literal) {
    String text = literal.toLowerCase(Locale.ROOT);
    String digits = text.replace("_", "");
    if (PREFIXED.matcher(text).matches() && !text.contains("__")) {
      int radix = text.charAt(1) == 'x' ? 16 : text.charAt(1) == 'o' ? 8 : 2;
      return whole(new BigInteger(digits.substring(2), radix));
    } else if (STRAY_UNDERSCORE.matcher(text).find() || !DECIMAL.matcher(digits).matches()) {
      throw new InputException(Messages.quote(literal) + " is not a number");
    } else if (digits.matches("0++[0-9]++")) {
      throw new InputException("an integer cannot start with 0");
    } else if (digits.matches("[0-9]++")) {
      return whole(new BigInteger(digits));
    }
    double value = Double.parseDouble(digits.replace("j", ""));
    return digits.endsWith("j") ? new Inexact(new Complex(0, value), true) : real(value);
  }

  static boolean isComplex(Scalar number) {
    return number instanceof Inexact inexact && inexact.isComplex();
  }

  static Scalar real(double value) {
    return new Inexact(new Complex(value, 0), false);
  }

  static Scalar negated(Scalar number) {
    return switch (number) {
      case Whole(BigInteger value) -> new Whole(value.negate());
      case Inexact(Complex z, boolean isComplex) ->
          isComplex ? new Inexact(z.negated(), true) : real(-z.re());
    };
  }

  static Scalar apply(ElementFunction operator, Scalar left, Scalar right) {
    Complex a = left.complex();
    Complex b = right.complex();
    boolean power = operator == ElementFunction.POWER;
    if (power ? a.isZero() && (b.re() < 0 || b.im() != 0) : isDivisionByZero(operator, b)) {
      throw new InputException("division by zero");
    }
    if (left instanceof Whole(BigInteger x) && right instanceof Whole(BigInteger y)) {
      if (operator == ElementFunction.ADD) {
        return whole(x.add(y));
      } else if (operator == ElementFunction.SUBTRACT) {
        return whole(x.subtract(y));
      } else if (operator == ElementFunction.MULTIPLY) {
        return whole(x.multiply(y));
      } else if (power && y.signum() >= 0 && b.re() <= Double.MAX_EXPONENT) {
        return whole(x.pow(y.intValueExact()));
      }
    }
    // Python gives a fractional power of a negative number as a complex one.
    boolean complex =
        isComplex(left) || isComplex(right) || (power && a.re() < 0 && Math.abs(b.re() % 1) > 0);
    Scalar result =
        complex ? new Inexact(operator.of(a, b), true) : real(operator.of(a.re(), b.re()));
    if (power && a.isFinite() && b.isFinite() && !result.complex().isFinite()) {
      throw tooLarge();
    }
    return result;
  }

  private static boolean isDivisionByZero(ElementFunction operator, Complex divisor) {
    return operator == ElementFunction.DIVIDE && divisor.isZero();
  }

  private static Whole whole(BigInteger value) {
    if (Double.isInfinite(value.doubleValue())) {
      throw tooLarge();
    }
    return new Whole(value);
  }

  private static InputException tooLarge() {
    return new InputException("the number is too large for a float64");
  }
}
