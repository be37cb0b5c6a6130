package dev.redblue.scheduler.internal.search;

import dev.redblue.scheduler.internal.Deadline;

/** How far one thread has come in one cooling, from 0 to 1, by its steps or by the clock. */
final class Pace {
  private final long steps;
  private final Deadline deadline;
  private final double grace;
  private long done;

  /** The clock has no say before the share {@code grace} of the time is used. */
  Pace(long steps, Deadline deadline, double grace) {
    this.steps = Math.max(1, steps);
    this.deadline = deadline;
    this.grace = grace;
  }

  double progress() {
    double byClock = (deadline.used() - grace) / (1 - grace);
    return Math.min(1, Math.max((double) done / (double) steps, byClock));
  }

  double advance(int count) {
    done += count;
    return progress();
  }
}
