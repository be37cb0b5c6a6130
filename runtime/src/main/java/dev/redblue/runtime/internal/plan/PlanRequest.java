package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Sync;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Scheduler;
import dev.redblue.scheduler.Strategy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A plan's options. Null or empty is what the user left open.
 *
 * @param shades k
 * @param fastMemory the most bytes of a worker's buffer
 * @param slowMemory the most bytes of slow memory
 * @param candidate the only one to plan
 * @param scheduler replaces the candidates' own
 * @param strategy replaces any scheduler's
 * @param costs holds the g and L that the user named
 * @param sending how values may pass between shades
 * @param sync how shades wait
 * @param tracing whether timelines have every superstep
 * @param timeLimited whether runs have a time limit
 * @param planningTime how long planning may take
 * @param storeFile where slow memory lies
 * @param memory the most bytes that a plan on a disk holds
 * @param checkpoints how many a run takes
 * @param resume whether the first run goes on from the last of them
 */
public record PlanRequest(
    OptionalInt shades,
    OptionalLong fastMemory,
    long slowMemory,
    OptionalInt candidate,
    @Nullable Scheduler scheduler,
    @Nullable Strategy strategy,
    @Nullable Machine costs,
    Rules.Sending sending,
    @Nullable Sync sync,
    boolean tracing,
    boolean timeLimited,
    @Nullable Duration planningTime,
    @Nullable Path storeFile,
    OptionalLong memory,
    int checkpoints,
    boolean resume) {

  /** A stored checkpoint fits only the program that wrote it. */
  PlanRequest resuming(PlanFile stored) {
    return new PlanRequest(
        shades,
        fastMemory,
        slowMemory,
        candidate,
        scheduler,
        strategy,
        costs,
        sending,
        stored.sync(),
        tracing,
        timeLimited,
        planningTime,
        storeFile,
        memory,
        stored.checkpoints(),
        resume);
  }
}
