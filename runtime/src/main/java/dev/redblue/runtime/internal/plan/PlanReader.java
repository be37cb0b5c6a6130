package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Candidate;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.checkpoint.StoreFiles;
import dev.redblue.runtime.internal.checkpoint.StoredPlan;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.InvalidStrategyException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes over a plan that was made elsewhere, and finds the candidate that it is for. */
final class PlanReader {
  private final PlanBuilder builder;
  private final PlanRequest options;

  PlanReader(PlanBuilder builder) {
    this.builder = builder;
    options = builder.options;
  }

  /** The plan of another process, or of a cluster's store. */
  Choice follow(SharedPlan shared) {
    List<Candidate> all = builder.candidatesFor(shared.partition().shades());
    Candidate candidate = all.get(Math.min(shared.candidate(), all.size() - 1));
    TaskTable tasks = builder.tasks(candidate);
    if (!SharedPlan.identityOf(tasks).equals(shared.identity())) {
      throw new InputException(
          "its graph or its kernels differ: the plan is for %s, but here is %s"
              .formatted(shared.identity(), SharedPlan.identityOf(tasks)));
    }
    PlanFile file = shared.plan();
    return builder.choice(
        candidate,
        new CompiledPlan(
            builder.engine,
            tasks,
            options.resuming(file),
            file.strategy(),
            null,
            shared.partition()));
  }

  /** Where no candidate is the stored one, reading the plan for the first says what differs. */
  @Nullable Choice resume(StoreFiles files) {
    Path saved = files.planToResume();
    if (saved == null) {
      return null;
    }
    Optional<StoredPlan> stored = files.storedPlan();
    List<Candidate> all =
        builder.candidatesFor(options.shades().orElse(stored.map(StoredPlan::shades).orElse(1)));
    Candidate candidate =
        all.stream()
            .filter(each -> stored.isPresent() && stored.get().isFor(builder.tasks(each)))
            .findFirst()
            .orElse(all.getFirst());
    TaskTable tasks = builder.tasks(candidate);
    return files.isOutdatedFor(tasks)
        ? null
        : builder.choice(candidate, resume(saved, candidate, tasks));
  }

  private CompiledPlan resume(Path saved, Candidate candidate, TaskTable tasks) {
    try {
      PlanFile file = PlanFile.read(saved, tasks);
      return builder.adopt(candidate, tasks, file.strategy(), options.resuming(file));
    } catch (InputException | InvalidStrategyException e) {
      throw new InputException(
          "cannot resume: %s is from another plan, or damaged (%s)"
              .formatted(options.storeFile(), e.getMessage()),
          e);
    }
  }
}
