package dev.redblue.cli.internal.expr;

import java.math.BigInteger;
import java.util.List;

/** What an expression stands for while a program is translated. */
sealed interface Value permits Value.Scalar, Value.Word, Value.Tuple, Value.Unread, Step {
  /** As a message names it. */
  String describe();

  /** One of Python's own numbers, which are known at once and have no precision of their own. */
  sealed interface Scalar extends Value {
    Complex complex();
  }

  record Whole(BigInteger value) implements Scalar {
    @Override
    public Complex complex() {
      return new Complex(value.doubleValue(), 0);
    }

    @Override
    public String describe() {
      return value.bitLength() < Long.SIZE ? value.toString() : Double.toString(complex().re());
    }
  }

  record Inexact(Complex complex, boolean isComplex) implements Scalar {
    @Override
    public String describe() {
      return isComplex ? "a complex number" : Double.toString(complex.re());
    }
  }

  enum Word implements Value {
    TRUE,
    FALSE,
    NONE;

    @Override
    public String describe() {
      return switch (this) {
        case TRUE -> "True";
        case FALSE -> "False";
        case NONE -> "None";
      };
    }
  }

  record Tuple(List<Value> items) implements Value {
    @Override
    public String describe() {
      return "a tuple of " + items.size();
    }
  }

  /** An operand whose use has yet to say whether it is wanted dense or sparse. */
  record Unread(Operand operand) implements Value {
    @Override
    public String describe() {
      return "the array " + operand.name();
    }
  }
}
