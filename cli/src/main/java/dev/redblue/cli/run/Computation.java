package dev.redblue.cli.run;

import dev.redblue.cli.Summary;
import dev.redblue.cli.data.ResultFiles;
import dev.redblue.cli.data.TypedData;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.scheduler.Scheduler;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a {@link ComputeCommand} takes through its stages: read, then planned, then given data. */
interface Computation {
  /** The problem in a few words. */
  String describe();

  /** The floating-point operations that the field counts for it. */
  double flops();

  /** The arrays that a run has yet to allocate, in doubles. */
  long[] missingLengths();

  /** Plans it, with a general scheduler if the user asked for one. */
  Planned plan(RedBlue runtime, PlanOptions options, @Nullable Scheduler scheduler);

  /**
   * A computation's plan.
   *
   * @param description adds the lines and keys that say how it came about
   * @param execution makes the operands and the room for the results, which a dry run does without
   */
  record Planned(
      Plan plan, Consumer<Summary> description, Function<ResultFiles, Execution> execution) {}

  /** A plan's operands and results. */
  interface Execution {
    /** Puts the operands in slow memory. */
    void load();

    /** Takes the results from slow memory. */
    void read();

    /** Runs from the operands to the results. */
    Measurement runEndToEnd();

    /** The memory that runs write. */
    List<MemorySegment> results();

    /** Completes the last run's results, and checks them. It is called once. */
    Verification finish();

    /** What goes into one of the command's output files. */
    TypedData output(int file);
  }
}
