package dev.redblue.kernels.internal.elementwise;

import static dev.redblue.kernels.internal.elementwise.Primitive.ABS;
import static dev.redblue.kernels.internal.elementwise.Primitive.ATAN2;
import static dev.redblue.kernels.internal.elementwise.Primitive.COPY_SIGN;
import static dev.redblue.kernels.internal.elementwise.Primitive.COS;
import static dev.redblue.kernels.internal.elementwise.Primitive.COSH;
import static dev.redblue.kernels.internal.elementwise.Primitive.DIVIDE;
import static dev.redblue.kernels.internal.elementwise.Primitive.EXP;
import static dev.redblue.kernels.internal.elementwise.Primitive.HYPOT;
import static dev.redblue.kernels.internal.elementwise.Primitive.IF_EQUAL;
import static dev.redblue.kernels.internal.elementwise.Primitive.IF_LESS;
import static dev.redblue.kernels.internal.elementwise.Primitive.LOG;
import static dev.redblue.kernels.internal.elementwise.Primitive.MAX;
import static dev.redblue.kernels.internal.elementwise.Primitive.MIN;
import static dev.redblue.kernels.internal.elementwise.Primitive.NEGATE;
import static dev.redblue.kernels.internal.elementwise.Primitive.SIN;
import static dev.redblue.kernels.internal.elementwise.Primitive.SINH;
import static dev.redblue.kernels.internal.elementwise.Primitive.SQRT;
import static dev.redblue.kernels.internal.elementwise.Primitive.TANH;

import dev.redblue.kernels.internal.elementwise.Formula.Value;
import java.util.List;

/** Writes each built-in function, on real or complex numbers, in primitives. */
record Expansion(Formula.Builder f) {
  /** Up to this whole exponent, a power is a few products. */
  private static final int LARGEST_MULTIPLIED = 16;

  Value of(Function.BuiltIn function, List<Value> arguments) {
    Value x = arguments.getFirst();
    Value y = arguments.getLast();
    boolean real = !x.isComplex() && !y.isComplex();
    return switch (function) {
      case ADD -> new Value(add(x.re(), y.re()), real ? Formula.NONE : add(f.im(x), f.im(y)));
      case SUBTRACT -> new Value(sub(x.re(), y.re()), real ? Formula.NONE : sub(f.im(x), f.im(y)));
      case MULTIPLY -> multiply(x, y);
      case DIVIDE -> divide(x, y);
      case POWER -> power(x, y);
      case NEGATIVE -> new Value(f.op(NEGATE, x.re()), real ? x.im() : f.op(NEGATE, x.im()));
      case EXP -> real ? onReal(EXP, x) : exp(x);
      case LOG -> real ? onReal(LOG, x) : log(x);
      case SQRT -> real ? onReal(SQRT, x) : sqrt(x);
      case ABS -> real ? onReal(ABS, x) : Value.real(modulus(x));
      case TANH -> real ? onReal(TANH, x) : tanh(x);
      case SIN -> real ? onReal(SIN, x) : new Value(product(SIN, COSH, x), product(COS, SINH, x));
      case COS ->
          real
              ? onReal(COS, x)
              : new Value(product(COS, COSH, x), f.op(NEGATE, product(SIN, SINH, x)));
      case MAXIMUM -> real ? Value.real(f.op(MAX, x.re(), y.re())) : extreme(x, y, MAX);
      case MINIMUM -> real ? Value.real(f.op(MIN, x.re(), y.re())) : extreme(x, y, MIN);
      case REAL -> Value.real(x.re());
      case IMAG -> Value.real(f.im(x));
      case CONJ -> real ? x : new Value(x.re(), f.op(NEGATE, x.im()));
      case CAST -> x;
      case COMPLEX -> new Value(x.re(), y.re());
      case WHERE_EQUAL ->
          Value.real(f.op(IF_EQUAL, x.re(), arguments.get(1).re(), arguments.get(2).re(), y.re()));
    };
  }

  private Value onReal(Primitive primitive, Value x) {
    return Value.real(f.op(primitive, x.re()));
  }

  private int add(int a, int b) {
    return f.op(Primitive.ADD, a, b);
  }

  private int sub(int a, int b) {
    return f.op(Primitive.SUBTRACT, a, b);
  }

  private int mul(int a, int b) {
    return f.op(Primitive.MULTIPLY, a, b);
  }

  /** Multiplying by the reciprocal of a modest power of two gives the same bits, sooner. */
  private int div(int a, int b) {
    double divisor = Math.abs(f.valueOf(b));
    int exponent = Math.getExponent(divisor);
    return Math.abs(exponent) < Float.MAX_EXPONENT && divisor == Math.scalb(1.0, exponent)
        ? mul(a, f.constant(1 / f.valueOf(b)))
        : f.op(DIVIDE, a, b);
  }

  private int product(Primitive onRe, Primitive onIm, Value x) {
    return mul(f.op(onRe, x.re()), f.op(onIm, x.im()));
  }

  private Value multiply(Value x, Value y) {
    if (!x.isComplex()) {
      return y.isComplex() ? multiply(y, x) : Value.real(mul(x.re(), y.re()));
    } else if (!y.isComplex()) {
      return new Value(mul(x.re(), y.re()), mul(x.im(), y.re()));
    }
    return new Value(
        sub(mul(x.re(), y.re()), mul(x.im(), y.im())),
        add(mul(x.re(), y.im()), mul(x.im(), y.re())));
  }

  /** Smith's method, which never squares the divisor's parts. */
  private Value divide(Value x, Value y) {
    if (!y.isComplex()) {
      return new Value(div(x.re(), y.re()), x.isComplex() ? div(x.im(), y.re()) : Formula.NONE);
    }
    int absRe = f.op(ABS, y.re());
    int absIm = f.op(ABS, y.im());
    int large = f.op(IF_LESS, absRe, absIm, y.im(), y.re());
    int small = f.op(IF_LESS, absRe, absIm, y.re(), y.im());
    int zero = f.constant(0);
    int ratio = f.op(IF_EQUAL, large, zero, zero, div(small, large));
    int first = f.op(IF_LESS, absRe, absIm, f.im(x), x.re());
    int second = f.op(IF_LESS, absRe, absIm, x.re(), f.im(x));
    int divisor = add(large, mul(small, ratio));
    int im = div(sub(second, mul(first, ratio)), divisor);
    return new Value(
        div(add(first, mul(second, ratio)), divisor),
        f.op(IF_LESS, absRe, absIm, f.op(NEGATE, im), im));
  }

  private Value power(Value x, Value y) {
    double exponent = y.isComplex() && f.valueOf(y.im()) != 0 ? Double.NaN : f.valueOf(y.re());
    boolean real = !x.isComplex() && !y.isComplex();
    if (exponent == Math.rint(exponent) && Math.abs(exponent) <= LARGEST_MULTIPLIED) {
      Value one = Value.real(f.constant(1));
      if (exponent == 0) {
        return one;
      }
      Value whole = wholePower(x, (int) Math.abs(exponent));
      return exponent < 0 ? divide(one, whole) : whole;
    } else if (real) {
      return exponent == 0.5 ? onReal(SQRT, x) : Value.real(f.op(Primitive.POWER, x.re(), y.re()));
    }
    Value base = new Value(x.re(), f.im(x));
    Value general = exp(multiply(y, log(base)));
    // The logarithm of zero would make every power of it NaN.
    int zero = f.constant(0);
    int size = f.op(HYPOT, base.re(), base.im());
    int otherwise = f.op(IF_LESS, zero, y.re(), zero, f.constant(Double.NaN));
    int exponentSize = f.op(HYPOT, y.re(), f.im(y));
    int re = f.op(IF_EQUAL, exponentSize, zero, f.constant(1), otherwise);
    int im = f.op(IF_EQUAL, exponentSize, zero, zero, otherwise);
    return new Value(
        f.op(IF_EQUAL, size, zero, re, general.re()), f.op(IF_EQUAL, size, zero, im, general.im()));
  }

  private Value wholePower(Value x, int exponent) {
    if (exponent == 1) {
      return x;
    }
    Value half = wholePower(x, exponent / 2);
    return exponent % 2 == 0 ? multiply(half, half) : multiply(multiply(half, half), x);
  }

  private Value exp(Value x) {
    int size = f.op(EXP, x.re());
    int im = f.op(IF_EQUAL, x.im(), f.constant(0), x.im(), mul(size, f.op(SIN, x.im())));
    return new Value(mul(size, f.op(COS, x.im())), im);
  }

  private Value log(Value x) {
    return new Value(f.op(LOG, f.op(HYPOT, x.re(), x.im())), f.op(ATAN2, x.im(), x.re()));
  }

  private Value sqrt(Value x) {
    int half = f.constant(0.5);
    int zero = f.constant(0);
    int large =
        f.op(SQRT, add(mul(half, f.op(HYPOT, x.re(), x.im())), mul(half, f.op(ABS, x.re()))));
    int small = f.op(IF_EQUAL, large, zero, zero, div(mul(half, f.op(ABS, x.im())), large));
    return new Value(
        f.op(IF_LESS, x.re(), zero, small, large),
        f.op(COPY_SIGN, f.op(IF_LESS, x.re(), zero, large, small), x.im()));
  }

  /** From the real tanh, which cannot overflow. */
  private Value tanh(Value x) {
    int t = f.op(TANH, x.re());
    int sin = f.op(SIN, x.im());
    int cos = f.op(COS, x.im());
    int cosh = f.op(COSH, x.re());
    int divisor = add(mul(cos, cos), mul(mul(t, sin), mul(t, sin)));
    return new Value(div(t, divisor), div(div(div(mul(sin, cos), divisor), cosh), cosh));
  }

  /** Scaled by the larger part, so that no square overflows. */
  private int modulus(Value x) {
    int re = f.op(ABS, x.re());
    int im = f.op(ABS, x.im());
    int large = f.op(IF_LESS, re, im, im, re);
    int small = f.op(IF_LESS, re, im, re, im);
    int one = f.constant(1);
    int ratio = f.op(IF_EQUAL, large, small, one, div(small, large));
    return mul(large, f.op(SQRT, add(one, mul(ratio, ratio))));
  }

  /** NumPy orders complex numbers by their real parts, and then by their imaginary parts. */
  private Value extreme(Value x, Value y, Primitive which) {
    int re = f.op(which, x.re(), y.re());
    int tie = f.op(which, f.im(x), f.im(y));
    int winner = f.op(IF_EQUAL, re, x.re(), f.im(x), f.im(y));
    return new Value(re, f.op(IF_EQUAL, x.re(), y.re(), tie, winner));
  }
}
