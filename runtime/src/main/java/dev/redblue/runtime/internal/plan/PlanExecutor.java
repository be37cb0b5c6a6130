package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.exec.Cancellation;
import dev.redblue.runtime.internal.exec.Pass;
import dev.redblue.scheduler.InputException;

/** A plan's memory, taken at first use, and what is in it. Only for use in the engine's turn. */
public interface PlanExecutor {
  CompiledPlan compiled();

  void load(Transfer feed, Cancellation cancellation);

  RunResult run(Cancellation cancellation);

  RunResult run(Transfer feed, Transfer drain, Cancellation cancellation);

  void read(Transfer drain, Cancellation cancellation);

  void transferResidents(Pass pass, int[] nodes, Cancellation cancellation);

  /** Runs until the JIT has had its chance, then takes each kernel's median time. */
  double[] timeKernels(Transfer feed, Cancellation cancellation);

  /** How far the run under way, or else the last one, has come. Any thread may call it. */
  double progress();

  void release();

  static RuntimeException noInputs() {
    return new IllegalStateException("the plan has no inputs yet: load them first");
  }

  static RuntimeException noOutputs() {
    return new IllegalStateException("the plan has no outputs to read: run it first");
  }

  static RuntimeException noResidents() {
    return new InputException("a plan with checkpoints takes all of its inputs at once");
  }
}
