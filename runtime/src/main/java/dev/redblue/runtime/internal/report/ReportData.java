package dev.redblue.runtime.internal.report;

import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.Prediction;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Strategy;
import org.jspecify.annotations.Nullable;

/**
 * What the page and the trace show.
 *
 * @param graph the graph, with sizes in lines
 * @param strategy its strategy
 * @param shadesEach the shades of one process
 * @param prediction has every superstep, unless the run lacks them
 * @param run null where there is only a prediction
 */
public record ReportData(
    Graph graph,
    Strategy strategy,
    int shadesEach,
    Prediction prediction,
    @Nullable Measurement run) {
  /** Whether the timelines have every superstep, and not only totals. */
  public boolean isTraced() {
    return run == null || run.timeline().supersteps() == strategy.supersteps();
  }

  /** Whether its shades are those of several processes. */
  public boolean spansProcesses() {
    return shadesEach < strategy.machine().shades();
  }
}
