package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Candidate;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.exec.Cancellation;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The candidate that won, what runs it and what predicts it. */
public record Planned(Candidate candidate, PlanExecutor executor, Forecaster forecaster) {
  /**
   * Plans within this process, or with all of its cluster.
   *
   * @param timed the seconds of each node's kernel, if the plan was calibrated
   * @param cancellation ends the search and the measuring
   */
  public static Planned of(
      Engine engine,
      IntFunction<List<Candidate>> candidates,
      Function<TaskGraph, TaskTable> freezer,
      PlanRequest options,
      double @Nullable [] timed,
      Cancellation cancellation) {
    Planner planner =
        new Planner(new PlanBuilder(engine, candidates, freezer, options, timed), cancellation);
    if (engine.cluster != null) {
      return new ClusterPlanner(engine, engine.cluster, planner, options).plan(cancellation);
    }
    Choice choice = planner.plan();
    return new Planned(
        choice.candidate(), new LocalExecutor(engine, choice.compiled()), choice.forecaster());
  }
}
