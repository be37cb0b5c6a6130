package dev.redblue.runtime.support;

import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Scheduler;
import dev.redblue.scheduler.Strategy;
import java.util.List;

/** Says where a graph's inputs or outputs lie in files. */
@FunctionalInterface
public interface FileLayout {
  /** The parts of files that a node is read from or written to; none if it is in memory. */
  List<FileLines> lines(int node);

  /**
   * A candidate's scheduler, with what a plan on a disk must know besides.
   *
   * @param layout where the inputs and outputs will lie
   * @param heldBytes the constants that the candidate keeps in memory
   */
  record Expected(Scheduler scheduler, FileLayout layout, long heldBytes) implements Scheduler {
    @Override
    public Strategy schedule(Problem problem) {
      return scheduler.schedule(problem);
    }
  }
}
