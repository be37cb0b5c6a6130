package dev.redblue.kernels.internal.elementwise;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A run of element-wise steps as straight-line code on real numbers.
 *
 * @param steps each reads earlier ones, by their numbers
 * @param result the steps that give the result
 * @param single whether every step rounds to a float
 */
public record Formula(List<Step> steps, Value result, boolean single) {
  /** The most operands that a formula may read. */
  public static final int MOST_OPERANDS = 6;

  static final int NONE = -1;

  /** One step. A load has its operand in a and its part in b. */
  record Step(
      Primitive primitive,
      int a,
      int b,
      int c,
      int d,
      double constant,
      @Nullable DoubleBinaryOperator function) {}

  /** A number, as the steps that give its parts. A real one has no imaginary step. */
  public record Value(int re, int im) {
    static Value real(int re) {
      return new Value(re, NONE);
    }

    boolean isComplex() {
      return im != NONE;
    }
  }

  /** About the instructions that it takes for a vector. */
  public int cost() {
    return steps.stream().mapToInt(step -> step.primitive.cost).sum();
  }

  /** Whether every step has a vector form. */
  public boolean isVectorizable() {
    return steps.stream().allMatch(step -> step.primitive.cost < Primitive.SCALAR);
  }

  /** Whether it calls a user's function. */
  public boolean isCustom() {
    return steps.stream().anyMatch(step -> step.function != null);
  }

  /** Collects the steps of a formula, each of them once. */
  public static final class Builder {
    private final List<Step> steps = new ArrayList<>();
    private final Map<Step, Integer> numbers = new HashMap<>();
    private final boolean single;

    /** For floats or for doubles. */
    public Builder(boolean single) {
      this.single = single;
    }

    private int add(Step step) {
      return numbers.computeIfAbsent(
          step,
          _ -> {
            steps.add(step);
            return steps.size() - 1;
          });
    }

    /** An operand's element. */
    public Value operand(int operand, boolean complex) {
      return new Value(
          op(Primitive.LOAD, operand, 0), complex ? op(Primitive.LOAD, operand, 1) : NONE);
    }

    /** A number. */
    public Value literal(double re, double im, boolean complex) {
      return new Value(constant(re), complex ? constant(im) : NONE);
    }

    int constant(double value) {
      return add(new Step(Primitive.CONSTANT, 0, 0, 0, 0, single ? (float) value : value, null));
    }

    /** The value of a step that is a constant, or else NaN. */
    double valueOf(int step) {
      return steps.get(step).primitive == Primitive.CONSTANT
          ? steps.get(step).constant
          : Double.NaN;
    }

    int op(Primitive primitive, int a) {
      return op(primitive, a, a);
    }

    int op(Primitive primitive, int a, int b) {
      return op(primitive, a, b, a, a);
    }

    int op(Primitive primitive, int a, int b, int c, int d) {
      return add(new Step(primitive, a, b, c, d, 0, null));
    }

    int call(DoubleBinaryOperator function, int a, int b) {
      return add(new Step(Primitive.CALL, a, b, a, a, 0, function));
    }

    /** The imaginary part, which for a real number is a zero. */
    int im(Value value) {
      return value.isComplex() ? value.im : constant(0);
    }

    /** A value as a real or a complex number. */
    public Value as(Value value, boolean complex) {
      return new Value(value.re, complex ? im(value) : NONE);
    }

    /** The formula of a value, as a real or a complex number. */
    public Formula build(Value value, boolean complex) {
      Value result = as(value, complex);
      return new Formula(List.copyOf(steps), result, single);
    }
  }
}
