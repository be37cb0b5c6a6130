package dev.redblue.kernels.internal.elementwise;

import dev.redblue.kernels.internal.elementwise.Formula.Step;
import dev.redblue.kernels.internal.layout.Copier;
import dev.redblue.kernels.internal.layout.Floats;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/** The scalar twin of {@link VectorLoop}. It takes each step for a strip of elements at a time. */
public final class ScalarLoop implements Loop {
  private static final int STRIP = 64;

  private static final ThreadLocal<double[][]> REGISTERS =
      ThreadLocal.withInitial(() -> new double[1][0]);

  private final Step[] steps;
  private final Signature.Operand[] operands;
  private final Formula.Value result;
  private final boolean single;
  private final int cell;

  ScalarLoop(Signature signature) {
    steps = signature.formula().steps().toArray(Step[]::new);
    operands = signature.operands().toArray(Signature.Operand[]::new);
    result = signature.formula().result();
    single = signature.formula().single();
    cell = Copier.LANES * (single ? 2 : 1);
  }

  /** The real and the imaginary part of a formula that has no operands. */
  public static double[] evaluate(Formula formula) {
    ScalarLoop loop = new ScalarLoop(new Signature(formula, List.of()));
    double[] values = new double[loop.steps.length * STRIP];
    for (int step = 0; step < loop.steps.length; step++) {
      loop.compute(step, values, 1);
    }
    Formula.Value result = formula.result();
    return new double[] {
      values[result.re() * STRIP], result.isComplex() ? values[result.im() * STRIP] : 0
    };
  }

  @Override
  public void run(double[] memory, int elements, Object[] arrays, int[] offsets) {
    int out = offsets[0];
    double[][] own = REGISTERS.get();
    if (own[0].length < steps.length * STRIP) {
      own[0] = new double[steps.length * STRIP];
    }
    double[] values = own[0];
    for (int first = 0; first < elements; first += STRIP) {
      int length = Math.min(STRIP, elements - first);
      for (int number = 0; number < steps.length; number++) {
        Step step = steps[number];
        if (step.primitive() != Primitive.LOAD) {
          compute(number, values, length);
          continue;
        }
        int at = offsets[1 + step.a()];
        load(memory, at, operands[step.a()], step.b(), first, length, values, number * STRIP);
      }
      store(memory, out, 0, first, length, values, result.re() * STRIP);
      if (result.isComplex()) {
        store(memory, out, 1, first, length, values, result.im() * STRIP);
      }
    }
  }

  private void compute(int number, double[] values, int length) {
    Step step = steps[number];
    int to = number * STRIP;
    int a = step.a() * STRIP;
    int b = step.b() * STRIP;
    DoubleBinaryOperator function = step.function();
    if (step.primitive() == Primitive.CONSTANT) {
      Arrays.fill(values, to, to + length, step.constant());
      return;
    }
    for (int i = 0; i < length; i++) {
      double value =
          function != null
              ? function.applyAsDouble(values[a + i], values[b + i])
              : step.primitive()
                  .apply(
                      values[a + i],
                      values[b + i],
                      values[step.c() * STRIP + i],
                      values[step.d() * STRIP + i]);
      values[to + i] = single ? (float) value : value;
    }
  }

  private int index(int element, boolean complex, int part) {
    return complex ? 2 * element - (element & (cell - 1)) + part * cell : element;
  }

  private void load(
      double[] memory,
      int at,
      Signature.Operand operand,
      int part,
      int first,
      int length,
      double[] values,
      int to) {
    if (!operand.byLane()) {
      Arrays.fill(
          values, to, to + length, single ? Floats.low(memory[at + part]) : memory[at + part]);
      return;
    }
    for (int i = 0; i < length; i++) {
      int index = index(first + i, operand.complex(), part);
      values[to + i] = single ? Floats.get(memory, 2L * at + index) : memory[at + index];
    }
  }

  private void store(
      double[] memory, int at, int part, int first, int length, double[] values, int from) {
    for (int i = 0; i < length; i += single ? 2 : 1) {
      int index = index(first + i, result.isComplex(), part);
      if (single) {
        memory[at + index / 2] =
            Floats.pair((float) values[from + i], (float) values[from + i + 1]);
      } else {
        memory[at + index] = values[from + i];
      }
    }
  }
}
