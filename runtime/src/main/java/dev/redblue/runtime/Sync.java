package dev.redblue.runtime;

/** How shades wait for each other. Results are the same under both. */
public enum Sync {
  /** All shades meet at a barrier in each superstep, as in the model. */
  SUPERSTEPS,
  /** A load waits only for the save of its own value. It needs somewhat more slow memory. */
  RELAXED
}
