package dev.redblue.runtime;

/** What a shade does in a superstep, in order. */
public enum Phase {
  /** It runs kernels, and moves values within its fast memory. */
  COMPUTE,
  /** It copies values to slow memory, or sends them. */
  SAVE,
  /** It waits for other shades. */
  WAIT,
  /** It copies values from slow memory, or receives them. */
  LOAD
}
