package dev.redblue.array;

import static dev.redblue.array.ElementType.FLOAT64;
import static dev.redblue.array.Fixtures.OPTIONS;
import static dev.redblue.array.Fixtures.assertRefused;
import static dev.redblue.array.Fixtures.uniform;
import static dev.redblue.array.Functions.fft;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.RunException;
import dev.redblue.runtime.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResumingTest {
  private static final int SIZE = 60;

  private final List<String> log = new ArrayList<>();

  @AutoClose
  private final RedBlue runtime =
      RedBlue.open(Settings.defaults().withPinning(false).withLog(log::add));

  private final double[] data = uniform(1, SIZE * SIZE);
  @TempDir Path folder;

  private PlanOptions stored() {
    return OPTIONS
        .withFastMemory(1 << 14)
        .withStoreFile(folder.resolve("store"))
        .withCheckpoints(4);
  }

  private double[] run(
      PlanOptions options, UnaryOperator<Array> step, double weight, double[] input) {
    ArrayProgram program = new ArrayProgram();
    Array x = program.input("x", FLOAT64, SIZE, SIZE);
    Array y = step.apply(x.matmul(x).matmul(x)).times(program.constant(new double[] {weight}));
    return Fixtures.evaluate(runtime, options, y, input);
  }

  @Test
  void aFailedRunGoesOnFromItsCheckpoint() {
    AtomicInteger callsLeft = new AtomicInteger(data.length - 1);
    UnaryOperator<Array> fragile =
        x ->
            x.map(
                "fragile",
                value -> {
                  if (callsLeft.getAndDecrement() == 0) {
                    throw new IllegalStateException("the last element fails once");
                  }
                  return value;
                });
    assertThatThrownBy(() -> run(stored(), fragile, 2, data)).isInstanceOf(RunException.class);
    double[] resumed = run(stored().withResume(true), fragile, 2, data);
    assertThat(log).anyMatch(line -> line.matches("resuming after [1-9]\\d* of \\d+ supersteps"));
    assertThat(resumed).containsExactly(run(OPTIONS, fragile, 2, data), within(1e-11));
  }

  @Test
  void aStoreOfAnotherProgramOrOtherValuesIsRefusedAndKept() {
    UnaryOperator<Array> own = x -> x.map("own", Math::cbrt).plus(1);
    double[] first = run(stored(), own, 2, data);
    PlanOptions resume = stored().withResume(true);
    assertRefused(
        () -> run(resume, x -> x.map("own", Math::cbrt).plus(3), 2, data), "other kernels");
    assertRefused(
        () -> run(resume, x -> x.map("new", Math::rint).plus(1), 2, data), "cannot resume");
    assertRefused(() -> run(resume, x -> fft(x).as(FLOAT64), 2, data), "cannot resume");
    assertRefused(() -> run(resume, own, 3, data), "other inputs");
    assertRefused(() -> run(resume, own, 2, uniform(2, data.length)), "other inputs");
    assertThat(run(resume, own, 2, data)).isEqualTo(first);
  }

  @Test
  void aPlanWithStateTakesNoCheckpoints() {
    ArrayProgram program = new ArrayProgram();
    Array count = program.state("count", FLOAT64);
    program.update(count, count.plus(1));
    assertRefused(() -> program.plan(runtime, stored()).run(), "checkpoint");
  }
}
