package dev.redblue.scheduler.internal.search;

import dev.redblue.scheduler.internal.Deadline;

/**
 * How fast a cooling goes: by its steps or by the clock, whichever is further.
 *
 * @param steps the steps of each lane
 * @param deadline when the cooling must be over
 * @param counted whether the clock has no say in the first half of the time
 */
record CoolingRate(long steps, Deadline deadline, boolean counted) {
  private static final double TYPICAL_STEPS_PER_SECOND = 2e6;

  /** From 0 to 1, for a lane that has made so many steps. */
  double progress(long done) {
    double byClock = counted ? 2 * deadline.used() - 1 : deadline.used();
    return Math.min(1, Math.max((double) done / (double) Math.max(1, steps), byClock));
  }

  /** Roughly how many steps a lane will make. */
  double expectedSteps() {
    double byClock = TYPICAL_STEPS_PER_SECOND * deadline.seconds();
    return counted ? (double) steps : Math.min((double) steps, byClock);
  }
}
