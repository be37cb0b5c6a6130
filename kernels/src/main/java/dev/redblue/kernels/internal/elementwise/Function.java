package dev.redblue.kernels.internal.elementwise;

import dev.redblue.kernels.internal.elementwise.Formula.Value;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;

/** An element-wise function of real or complex numbers. */
public sealed interface Function {
  /** Adds its steps to a formula. */
  Value expand(Formula.Builder formula, List<Value> arguments);

  /** Its name in graphs and in a plan's identity. */
  String label();

  /** A user's function of one or two real numbers. */
  record Custom(String label, DoubleBinaryOperator function) implements Function {
    @Override
    public Value expand(Formula.Builder formula, List<Value> arguments) {
      return Value.real(
          formula.call(function, arguments.getFirst().re(), arguments.getLast().re()));
    }
  }

  /** NumPy's functions, and a few from which others are composed. */
  enum BuiltIn implements Function {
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
    CONJ,
    /** The same number in another type. */
    CAST,
    /** A complex number from its parts. */
    COMPLEX,
    /** The third argument where the first two are equal, and else the fourth. */
    WHERE_EQUAL;

    @Override
    public Value expand(Formula.Builder formula, List<Value> arguments) {
      return new Expansion(formula).of(this, arguments);
    }

    @Override
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
