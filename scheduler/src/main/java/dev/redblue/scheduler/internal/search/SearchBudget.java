package dev.redblue.scheduler.internal.search;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.SearchOptions;
import dev.redblue.scheduler.internal.Deadline;
import java.time.Duration;

/**
 * What the options allow a search to spend.
 *
 * @param steps the changes that all lanes may try together
 * @param counted whether the steps set the pace, so that the clock only cuts in when it must
 * @param lanes the threads; a fixed number if counted, since the result depends on it
 * @param gap the share above the lower bound at which the search is content
 */
record SearchBudget(long steps, boolean counted, int lanes, double gap) {
  private static final Duration DEFAULT_TIME = Duration.ofMillis(1500);
  private static final long DEFAULT_STEPS = 400_000;
  private static final long DEFAULT_STEPS_PER_SQUARED_NODE = 10;
  private static final double DEFAULT_GAP = 0.02;
  private static final long LEAST_STEPS_OF_A_LANE = 20_000;
  private static final int COUNTED_LANES = 2;

  /** About what a lane allocates for each node and edge. */
  private static final long BYTES_PER_ITEM = 250;

  static SearchBudget of(SearchOptions options, Graph graph) {
    long nodes = Math.min(graph.nodes(), DEFAULT_STEPS);
    long steps = options.steps().orElse(Long.MAX_VALUE);
    if (isDefault(options)) {
      steps = Math.min(DEFAULT_STEPS, DEFAULT_STEPS_PER_SQUARED_NODE * nodes * nodes);
    }
    boolean counted = steps < Long.MAX_VALUE;
    int cores = counted ? COUNTED_LANES : Runtime.getRuntime().availableProcessors();
    long bytes = BYTES_PER_ITEM * (1L + graph.nodes() + graph.edges());
    long room = counted ? (1L << 30) / bytes : Runtime.getRuntime().maxMemory() / 2 / bytes;
    int lanes = Math.clamp(Math.min(steps / LEAST_STEPS_OF_A_LANE, room), 1, cores);
    return new SearchBudget(steps, counted, lanes, isDefault(options) ? DEFAULT_GAP : 0);
  }

  static Deadline deadline(SearchOptions options) {
    if (isDefault(options)) {
      return Deadline.after(DEFAULT_TIME);
    }
    return options.timeLimit().map(Deadline::after).orElseGet(Deadline::never);
  }

  private static boolean isDefault(SearchOptions options) {
    return options.timeLimit().isEmpty() && options.steps().isEmpty();
  }
}
