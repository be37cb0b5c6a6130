package dev.redblue.array;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Settings;
import dev.redblue.scheduler.InputException;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** What the tests of array programs share. */
final class Fixtures {
  /** Given costs spare the measuring of this machine's. */
  static final PlanOptions OPTIONS = PlanOptions.defaults().withCosts(100, 1000).withShades(2);

  private Fixtures() {}

  static RedBlue open() {
    return RedBlue.open(Settings.defaults().withPinning(false));
  }

  /** From -1 to 1. */
  static double[] uniform(long seed, int length) {
    return new SplittableRandom(seed).doubles(length, -1, 1).toArray();
  }

  /** One output in double precision, from inputs in double precision. */
  static double[] evaluate(RedBlue runtime, PlanOptions options, Array output, double[]... inputs) {
    double[][] arrays = Arrays.copyOf(inputs, inputs.length + 1);
    arrays[inputs.length] = new double[(int) output.shape().elements() * output.type().parts()];
    try (ArrayPlan plan = output.program.plan(runtime, options, output)) {
      plan.run(arrays);
    }
    return arrays[inputs.length];
  }

  /** The least fast memory that works, as a refusal names it. */
  static long leastMemory(
      RedBlue runtime, ArrayProgram program, PlanOptions options, Array... outputs) {
    try {
      program.plan(runtime, options.withFastMemory(0), outputs).close();
      throw new IllegalStateException("a plan needs no memory");
    } catch (InputException refusal) {
      return Long.parseLong(refusal.getMessage().replaceFirst(".*the least that works is ", ""));
    }
  }

  static void assertRefused(ThrowingCallable call, String... words) {
    assertThatThrownBy(call).isInstanceOf(InputException.class).hasMessageContainingAll(words);
  }
}
