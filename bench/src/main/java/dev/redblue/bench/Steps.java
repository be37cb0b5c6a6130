package dev.redblue.bench;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayPlan;
import dev.redblue.array.ArrayProgram;
import dev.redblue.array.ArrayView;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An array program with its data, which remembers its steps so that each can also be planned as a
 * program of its own. The last step gives the result.
 */
final class Steps {
  private final ArrayProgram program = new ArrayProgram();
  private final Map<Array, Values> given = new LinkedHashMap<>();
  private final Set<Array> constants = new HashSet<>();
  private final List<Step> steps = new ArrayList<>();

  private record Step(
      BiFunction<ArrayProgram, List<Array>, Array> operation, List<Array> operands, Array result) {}

  Array input(String name, Values values) {
    Array input = program.input(name, values.type(), values.extents());
    given.put(input, values);
    return input;
  }

  Array constant(Values values) {
    Array constant = program.constant(values.view(), values.type(), values.extents());
    given.put(constant, values);
    constants.add(constant);
    return constant;
  }

  /** Adds a step. */
  Array apply(UnaryOperator<Array> operation, Array x) {
    return add((_, operands) -> operation.apply(operands.get(0)), List.of(x));
  }

  /** Adds a step of two operands. */
  Array apply(BinaryOperator<Array> operation, Array x, Array y) {
    return add((_, operands) -> operation.apply(operands.get(0), operands.get(1)), List.of(x, y));
  }

  /** Adds a step that needs its program, such as for an identity matrix. */
  Array applyWithin(BiFunction<ArrayProgram, Array, Array> operation, Array x) {
    return add((own, operands) -> operation.apply(own, operands.get(0)), List.of(x));
  }

  private Array add(BiFunction<ArrayProgram, List<Array>, Array> operation, List<Array> operands) {
    Array result = operation.apply(program, operands);
    steps.add(new Step(operation, operands, result));
    if (constants.containsAll(operands)) {
      constants.add(result);
    }
    return result;
  }

  /** Plans all steps as one program. */
  ArrayPlan plan(RedBlue runtime, PlanOptions options) {
    return program.plan(runtime, options, steps.getLast().result);
  }

  /** Room for the result. */
  Values newResult() {
    return room(steps.getLast().result);
  }

  /** What a run of the whole program takes. */
  ArrayView[] arguments(Values result) {
    Stream<Values> inputs =
        given.entrySet().stream()
            .filter(entry -> !constants.contains(entry.getKey()))
            .map(Map.Entry::getValue);
    return Stream.concat(inputs, Stream.of(result)).map(Values::view).toArray(ArrayView[]::new);
  }

  /**
   * Plans and runs each step alone, from arrays to arrays, and returns the bytes that all moved. A
   * step on constants does not count, since it would be taken beforehand.
   */
  long runOneAtATime(RedBlue runtime, PlanOptions options, Values result) {
    Map<Array, Values> live = new HashMap<>(given);
    long moved = 0;
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      List<Step> later = steps.subList(i + 1, steps.size());
      Values out = later.isEmpty() ? result : room(step.result);
      long bytes = runAlone(runtime, options, step, live, out);
      moved += constants.contains(step.result) ? 0 : bytes;
      live.put(step.result, out);
      live.keySet().removeIf(array -> later.stream().noneMatch(s -> s.operands.contains(array)));
    }
    return moved;
  }

  private long runAlone(
      RedBlue runtime, PlanOptions options, Step step, Map<Array, Values> live, Values out) {
    Steps alone = new Steps();
    List<Array> operands = new ArrayList<>();
    for (Array operand : step.operands) {
      Values values = Objects.requireNonNull(live.get(operand));
      operands.add(
          constants.contains(operand)
              ? alone.constant(values)
              : alone.input("operand" + operands.size(), values));
    }
    alone.add(step.operation, operands);
    try (ArrayPlan plan = alone.plan(runtime, options)) {
      return movedBytes(plan.run(alone.arguments(out)));
    }
  }

  /** What all shades loaded and saved. */
  static long movedBytes(Measurement run) {
    return IntStream.range(0, run.timeline().shades())
        .mapToLong(shade -> run.loadedBytes(shade) + run.savedBytes(shade))
        .sum();
  }

  private static Values room(Array array) {
    return Values.zeros(array.type(), array.shape());
  }
}
