package dev.redblue.kernels.internal.phases;

import dev.redblue.kernels.internal.Tiling;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.scheduler.Scheduler;

/** A tiling whose graph and phases are built together, at first use. */
public abstract class PhasedTiling implements Tiling {
  /** Empty until {@link #build}. */
  protected final TaskGraph graph = new TaskGraph();

  /** Empty until {@link #build}. */
  protected final PhaseScheduler scheduler = new PhaseScheduler();

  private final int tile;
  private final long fastMemory;

  /** Builds nothing yet. */
  protected PhasedTiling(int tile, long fastMemory) {
    this.tile = tile;
    this.fastMemory = fastMemory;
  }

  /** Adds every node to the graph, and every task to the scheduler. */
  protected abstract void build();

  @Override
  public final int tile() {
    return tile;
  }

  @Override
  public final long fastMemory() {
    return fastMemory;
  }

  @Override
  public final TaskGraph graph() {
    if (graph.size() == 0) {
      build();
    }
    return graph;
  }

  @Override
  public final Scheduler scheduler() {
    graph();
    return scheduler;
  }
}
