package dev.redblue.cli.internal.expr;

import dev.redblue.array.Array;
import dev.redblue.array.ElementType;
import dev.redblue.array.Shape;
import dev.redblue.cli.data.Triangle;
import java.util.List;

/** One operation of a program as it is written, beside the array that stands for it in the plan. */
final class Step implements Value {
  final Action action;
  final List<Step> operands;
  final Array array;

  /** Whether no input reaches it, so that it is computed while planning. */
  final boolean constant;

  /** What a step does. An axis is that of a matrix, of which a vector is one row. */
  sealed interface Action {}

  record Given(Operand operand) implements Action {}

  record Literal(Complex value) implements Action {}

  record Identity() implements Action {}

  record Transpose() implements Action {}

  record Elementwise(ElementFunction function) implements Action {}

  record Reduce(Reducer reducer, int axis) implements Action {
    static final int WHOLE = 2;
  }

  record Product() implements Action {}

  record Cholesky() implements Action {}

  record Solve(boolean lower) implements Action {}

  record SparseSolve(Triangle triangle) implements Action {}

  record Jacobi(int steps) implements Action {}

  /** Transforms along one axis after another. */
  record Transform(List<Pass> passes) implements Action {}

  /** One axis of a transform, whose length is that of the signal. */
  record Pass(int axis, int length, boolean inverse, boolean real) {}

  enum Reducer {
    SUM,
    MEAN,
    MAX,
    MIN
  }

  Step(Action action, Array array, Step... operands) {
    this.action = action;
    this.array = array;
    this.operands = List.of(operands);
    constant =
        action instanceof Given(Operand operand)
            ? operand.isConstant()
            : this.operands.stream().allMatch(operand -> operand.constant);
  }

  Shape shape() {
    return array.shape();
  }

  ElementType type() {
    return array.type();
  }

  /** The floating-point operations that the field counts for it. */
  double flops() {
    double elements = (double) shape().elements();
    Shape first = operands.isEmpty() ? shape() : operands.getFirst().shape();
    return switch (action) {
      case Given _, Literal _, Identity _, Transpose _ -> 0;
      case Elementwise _ -> elements * type().parts();
      case Reduce _ -> (double) first.elements() * type().parts();
      case Product _ -> 2 * elements * first.columns();
      case Cholesky _ -> elements * first.columns() / 3;
      case Solve _ -> elements * first.columns();
      case SparseSolve(Triangle triangle) -> 2 * elements / triangle.size() * triangle.entries();
      case Jacobi(int steps) -> 4 * elements * steps;
      case Transform(List<Pass> passes) ->
          passes.stream().mapToDouble(pass -> flops(pass, passes)).sum();
    };
  }

  private double flops(Pass pass, List<Pass> all) {
    int lines = pass.axis == 0 ? shape().columns() : shape().rows();
    boolean halved = pass.real || all.getFirst().real != all.getLast().real;
    // Down the columns of a half spectrum that is the result, the lines are halved already.
    double share = halved && (pass.real || !type().isComplex()) ? 0.5 : 1;
    return share * 5 * lines * pass.length * Math.log(pass.length) / Math.log(2);
  }

  @Override
  public String describe() {
    return "an array of shape " + shape();
  }
}
