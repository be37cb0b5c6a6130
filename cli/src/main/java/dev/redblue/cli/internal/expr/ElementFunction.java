package dev.redblue.cli.internal.expr;

import dev.redblue.array.Array;
import dev.redblue.array.Functions;

/** An element-wise step, and its definition on numbers. One of one operand ignores the second. */
enum ElementFunction {
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  POWER,
  NEGATIVE,
  EXP,
  LOG,
  SQRT,
  ABS,
  TANH,
  SIN,
  COS,
  MAXIMUM,
  MINIMUM,
  REAL,
  IMAG,
  CONJ;

  /** Whether it only picks among its operands' parts, or changes their signs. */
  boolean isExact(boolean complex) {
    return switch (this) {
      case NEGATIVE, MAXIMUM, MINIMUM, REAL, IMAG, CONJ -> true;
      case ABS -> !complex;
      default -> false;
    };
  }

  /** Whether a call into the mathematical library computes it. */
  boolean isCostly() {
    return switch (this) {
      case POWER, EXP, LOG, TANH, SIN, COS -> true;
      default -> false;
    };
  }

  Array of(Array x, Array y) {
    return switch (this) {
      case ADD -> x.plus(y);
      case SUBTRACT -> x.minus(y);
      case MULTIPLY -> x.times(y);
      case DIVIDE -> x.dividedBy(y);
      case POWER -> x.power(y);
      case NEGATIVE -> x.negated();
      case EXP -> Functions.exp(x);
      case LOG -> Functions.log(x);
      case SQRT -> Functions.sqrt(x);
      case ABS -> Functions.abs(x);
      case TANH -> Functions.tanh(x);
      case SIN -> Functions.sin(x);
      case COS -> Functions.cos(x);
      case MAXIMUM -> Functions.maximum(x, y);
      case MINIMUM -> Functions.minimum(x, y);
      case REAL -> Functions.real(x);
      case IMAG -> Functions.imag(x);
      case CONJ -> Functions.conj(x);
    };
  }

  double of(double x, double y) {
    return switch (this) {
      case ADD -> x + y;
      case SUBTRACT -> x - y;
      case MULTIPLY -> x * y;
      case DIVIDE -> x / y;
      // Java alone makes these powers of 1 and -1 NaN.
      case POWER -> x == 1 || (x == -1 && Double.isInfinite(y)) ? 1 : Math.pow(x, y);
      case NEGATIVE -> -x;
      case EXP -> Math.exp(x);
      case LOG -> Math.log(x);
      case SQRT -> Math.sqrt(x);
      case ABS -> Math.abs(x);
      case TANH -> Math.tanh(x);
      case SIN -> Math.sin(x);
      case COS -> Math.cos(x);
      case MAXIMUM -> Math.max(x, y);
      case MINIMUM -> Math.min(x, y);
      case REAL, CONJ -> x;
      case IMAG -> 0;
    };
  }

  Complex of(Complex x, Complex y) {
    return switch (this) {
      case ADD -> new Complex(x.re() + y.re(), x.im() + y.im());
      case SUBTRACT -> new Complex(x.re() - y.re(), x.im() - y.im());
      case MULTIPLY -> x.times(y);
      case DIVIDE -> x.over(y);
      case POWER -> x.power(y);
      case NEGATIVE -> x.negated();
      case EXP -> x.exp();
      case LOG -> x.log();
      case SQRT -> x.sqrt();
      case ABS -> new Complex(x.abs(), 0);
      case TANH -> x.tanh();
      case SIN -> x.sin();
      case COS -> x.cos();
      case MAXIMUM -> !x.isNaN() && (y.isNaN() || x.isBelow(y)) ? y : x;
      case MINIMUM -> !x.isNaN() && (y.isNaN() || y.isBelow(x)) ? y : x;
      case REAL -> new Complex(x.re(), 0);
      case IMAG -> new Complex(x.im(), 0);
      case CONJ -> new Complex(x.re(), -x.im());
    };
  }
}
