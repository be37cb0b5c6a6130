package dev.redblue.kernels.internal.elementwise;

/** An operation on real numbers. Formulas consist of these, also for complex arithmetic. */
enum Primitive {
  /** A part of an operand. */
  LOAD(1),
  CONSTANT(0),
  ADD(1),
  SUBTRACT(1),
  MULTIPLY(1),
  DIVIDE(1),
  NEGATE(1),
  ABS(1),
  SQRT(1),
  MAX(1),
  MIN(1),
  /** The third argument where the first is less than the second, and else the fourth. */
  IF_LESS(2),
  /** The same where the first two are equal. */
  IF_EQUAL(2),
  EXP(30),
  LOG(40),
  TANH(32),
  SIN(Primitive.SCALAR),
  COS(Primitive.SCALAR),
  SINH(Primitive.SCALAR),
  COSH(Primitive.SCALAR),
  POWER(Primitive.SCALAR),
  ATAN2(Primitive.SCALAR),
  HYPOT(Primitive.SCALAR),
  COPY_SIGN(Primitive.SCALAR),
  /** A user's function. */
  CALL(Primitive.SCALAR);

  /** The cost of one that has no vector form, as so many vector instructions for each vector. */
  static final int SCALAR = 400;

  /** About the instructions that it takes for a vector. */
  final int cost;

  Primitive(int cost) {
    this.cost = cost;
  }

  /** Its value, for all but those that take more than their arguments. */
  double apply(double a, double b, double c, double d) {
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case NEGATE -> -a;
      case ABS -> Math.abs(a);
      case SQRT -> Math.sqrt(a);
      case MAX -> Math.max(a, b);
      case MIN -> Math.min(a, b);
      case IF_LESS -> a < b ? c : d;
      case IF_EQUAL -> a == b ? c : d;
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case TANH -> Math.tanh(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case SINH -> Math.sinh(a);
      case COSH -> Math.cosh(a);
      // C, and so NumPy, differs from Java where the base is 1 or -1.
      case POWER -> a == 1 || (a == -1 && Double.isInfinite(b)) ? 1 : Math.pow(a, b);
      case ATAN2 -> Math.atan2(a, b);
      case HYPOT -> Math.hypot(a, b);
      case COPY_SIGN -> Math.copySign(a, b);
      case LOAD, CONSTANT, CALL -> throw new IllegalStateException(this + " needs its step");
    };
  }
}
