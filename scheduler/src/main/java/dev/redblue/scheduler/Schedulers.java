package dev.redblue.scheduler;

import dev.redblue.scheduler.internal.construct.Baseline;
import dev.redblue.scheduler.internal.construct.DirectSending;
import dev.redblue.scheduler.internal.construct.Greedy;

/** The built-in schedulers. Each solves every {@link Problem}, and may be shared by threads. */
public final class Schedulers {
  private Schedulers() {}

  /** The paper's Lemma 1: one shade loads a node's inputs, computes it and saves it, in turn. */
  public static Scheduler baseline() {
    return underAnySending(Baseline::schedule);
  }

  /** The paper's greedy: a free shade takes the ready node of which it holds the most inputs. */
  public static Scheduler greedy() {
    return underAnySending(problem -> Greedy.schedule(problem, false));
  }

  /** The same, by the fraction of a node's inputs that the shade holds. */
  public static Scheduler greedyByFraction() {
    return underAnySending(problem -> Greedy.schedule(problem, true));
  }

  /** The default scheduler. */
  public static Scheduler auto() {
    return greedyByFraction();
  }

  private static Scheduler underAnySending(Scheduler throughMemory) {
    return problem ->
        DirectSending.adapt(problem, throughMemory.schedule(DirectSending.throughMemory(problem)));
  }
}
