package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.redblue.runtime.RunException.Reason;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Rules.Sending;
import dev.redblue.scheduler.Strategy;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Shade 0 computes "risky" in superstep 1, while shade 1 waits for it to compute "dependent". */
@Timeout(30)
class FaultTest {
  private RedBlue runtime = RedBlue.open();
  private final TaskGraph graph = new TaskGraph();
  private final AtomicInteger dependentRuns = new AtomicInteger();
  private final CountDownLatch entered = new CountDownLatch(1);
  private final Semaphore gate = new Semaphore(0);
  private volatile Runnable trouble = () -> {};
  private final Node risky =
      graph.node(
          "risky",
          1,
          (_, out) -> {
            Runnable now = trouble;
            entered.countDown();
            now.run();
            out.set(0, 20);
          });
  private final Node dependent =
      graph.node(
          "dependent",
          1,
          (in, out) -> {
            dependentRuns.incrementAndGet();
            out.set(0, in.get(0, 0) + 1);
          },
          risky);

  @AfterEach
  void close() {
    gate.release(10);
    runtime.close();
  }

  private static PlanOptions options(Sending sending) {
    boolean direct = sending == Sending.DIRECT;
    Strategy.Builder strategy = Plans.byHand(2, sending).superstep().superstep().compute(0, 0);
    strategy.add(0, direct ? Move.SEND : Move.SAVE, 0, direct ? 1 : 0);
    strategy.add(1, direct ? Move.RECEIVE : Move.LOAD, 0, 0);
    return Plans.under(strategy.superstep().compute(1, 1));
  }

  private Plan plan() {
    return runtime.plan(graph, options(Sending.MEMORY));
  }

  private static RunException failureOf(Plan plan) {
    return catchThrowableOfType(RunException.class, () -> plan.run(Map.of()));
  }

  private void runsAgain(Plan plan) {
    assertThat(dependentRuns).hasValue(0);
    trouble = () -> {};
    assertThat(plan.run(Map.of()).get(dependent)).containsExactly(21);
  }

  @ParameterizedTest
  @CsvSource({"MEMORY,SUPERSTEPS", "MEMORY,RELAXED", "DIRECT,SUPERSTEPS", "DIRECT,RELAXED"})
  void kernelErrorReachesTheCaller(Sending sending, Sync sync) {
    Error error = new StackOverflowError("too deep");
    trouble =
        () -> {
          throw error;
        };
    Plan plan = runtime.plan(graph, options(sending).withSync(sync));
    RunException failure = failureOf(plan);
    assertThat(failure.reason()).isEqualTo(Reason.FAILED);
    assertThat(failure).hasMessageContaining("node risky on shade 0 in superstep 1");
    assertThat(failure.getCause()).isSameAs(error);
    runsAgain(plan);
  }

  @Test
  void badDataIsReportedAsItIs() {
    InputException refusal = new InputException("column 3 is not positive");
    trouble =
        () -> {
          throw refusal;
        };
    assertThatThrownBy(() -> plan().run(Map.of())).isSameAs(refusal);
  }

  @ParameterizedTest
  @EnumSource
  void timeOutNamesAKernelThatNeverReturns(Store store) {
    runtime.close();
    runtime = RedBlue.open(Settings.defaults().withStore(store));
    trouble = gate::acquireUninterruptibly;
    Plan plan = runtime.plan(graph, options(Sending.MEMORY).withTimeout(Duration.ofSeconds(1)));
    RunException failure = failureOf(plan);
    assertThat(failure.reason()).isEqualTo(Reason.TIMED_OUT);
    assertThat(failure).hasMessageContaining("in the kernel of node risky on shade 0");
    runsAgain(plan);
  }

  @Test
  void cancellingEndsTheRunAlone() {
    Plan plan = plan();
    assertThat(stopped(plan, _ -> plan.cancel()).reason()).isEqualTo(Reason.CANCELLED);
    runsAgain(plan);
  }

  @Test
  void interruptEndsTheRunAndStays() {
    Plan plan = plan();
    assertThat(stopped(plan, Thread::interrupt).reason()).isEqualTo(Reason.INTERRUPTED);
    assertThat(Thread.interrupted()).isTrue();
    runsAgain(plan);
  }

  @Test
  void closingThePlanEndsItsRun() {
    Plan plan = plan();
    assertThat(stopped(plan, _ -> plan.close()).reason()).isEqualTo(Reason.CANCELLED);
    assertThatThrownBy(plan::run).hasMessage("the plan is closed");
    runsAgain(plan());
  }

  @Test
  void closingTheRuntimeEndsItsRun() {
    Plan plan = plan();
    assertThat(stopped(plan, _ -> runtime.close()).reason()).isEqualTo(Reason.CANCELLED);
    assertThatThrownBy(plan::run).hasMessage("the runtime is closed");
    assertThatThrownBy(this::plan).hasMessage("the runtime is closed");
    assertThat(dependentRuns).hasValue(0);
  }

  /** Runs into a kernel that waits until it is interrupted, and acts from another thread. */
  private RunException stopped(Plan plan, Consumer<Thread> action) {
    trouble = () -> await(new CountDownLatch(1));
    Thread caller = Thread.currentThread();
    CompletableFuture<Void> acted =
        CompletableFuture.runAsync(
            () -> {
              await(entered);
              action.accept(caller);
            });
    RunException failure = failureOf(plan);
    acted.join();
    return failure;
  }

  private static void await(CountDownLatch latch) {
    try {
      latch.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Test
  void kernelCannotUseItsOwnRuntime() {
    Plan plan = plan();
    trouble = plan::run;
    assertThat(failureOf(plan)).hasMessageContaining("a kernel cannot use the runtime");
    trouble = runtime::close;
    assertThat(failureOf(plan)).hasMessageContaining("a kernel cannot use the runtime");
    runsAgain(plan);
  }

  @Test
  void failedRunLeavesNoOutputsToRead() {
    Plan plan = plan();
    plan.run();
    trouble = () -> Integer.parseInt("no number");
    assertThatThrownBy(plan::run).hasCauseInstanceOf(NumberFormatException.class);
    assertThatThrownBy(() -> plan.read((_, _, _) -> {})).hasMessageContaining("no outputs");
  }
}
