package dev.redblue.cli.internal.expr;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayProgram;
import dev.redblue.array.ArrayView;
import dev.redblue.array.Shape;
import dev.redblue.scheduler.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The steps of a program so far, in order, and the array program that grows with them. */
final class Steps {
  final ArrayProgram program = new ArrayProgram();
  final List<Step> all = new ArrayList<>();

  /** The operands that each run takes, in the order that it takes them. */
  final List<Operand> inputs = new ArrayList<>();

  private final Map<String, Step> declared = new HashMap<>();

  /** A fault of an operand's file, which names its own place. */
  static final class OperandException extends InputException {
    private static final long serialVersionUID = 1;

    OperandException(InputException cause) {
      super(String.valueOf(cause.getMessage()), cause);
    }
  }

  Step add(Step.Action action, Array array, Step... operands) {
    all.add(new Step(action, array, operands));
    return all.getLast();
  }

  Step elementwise(ElementFunction function, Step... operands) {
    Array result = function.of(operands[0].array, operands[operands.length - 1].array);
    return add(new Step.Elementwise(function), result, operands);
  }

  /** The array that a value stands for. */
  Step array(Value value) {
    return switch (value) {
      case Step step -> step;
      case Value.Unread(Operand operand) ->
          declared.computeIfAbsent(operand.name(), _ -> declare(operand));
      case Value.Scalar number -> {
        Complex z = number.complex();
        yield add(
            new Step.Literal(z),
            PythonNumbers.isComplex(number)
                ? program.number(z.re(), z.im())
                : program.number(z.re()));
      }
      case Value.Word _, Value.Tuple _ ->
          throw new InputException("expected an array or a number, not " + value.describe());
    };
  }

  private Step declare(Operand operand) {
    Shape shape;
    try {
      shape = operand.shape();
    } catch (InputException e) {
      throw new OperandException(e);
    }
    int[] extents =
        switch (shape.dimensions()) {
          case 0 -> new int[0];
          case 1 -> new int[] {shape.columns()};
          default -> new int[] {shape.rows(), shape.columns()};
        };
    if (operand.isConstant()) {
      ArrayView values = ArrayView.of(operand.values());
      return add(new Step.Given(operand), program.constant(values, operand.type(), extents));
    }
    inputs.add(operand);
    return add(new Step.Given(operand), program.input(operand.name(), operand.type(), extents));
  }
}
