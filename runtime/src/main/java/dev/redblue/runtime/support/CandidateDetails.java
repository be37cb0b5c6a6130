package dev.redblue.runtime.support;

import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Scheduler;
import dev.redblue.scheduler.Strategy;
import org.jspecify.annotations.Nullable;

/**
 * An array program's scheduler, with what else planning must know of its candidate.
 *
 * @param layout where the inputs and outputs will lie in files, for a plan on a disk
 * @param heldBytes the constants that the candidate keeps in memory
 */
public record CandidateDetails(
    Scheduler scheduler, SampleArrays samples, @Nullable FileLayout layout, long heldBytes)
    implements Scheduler {
  @Override
  public Strategy schedule(Problem problem) {
    return scheduler.schedule(problem);
  }
}
