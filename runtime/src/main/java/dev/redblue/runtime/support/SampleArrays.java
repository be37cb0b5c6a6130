package dev.redblue.runtime.support;

import dev.redblue.runtime.Transfer;

/** Arrays like a user's, on which a candidate's feed and drain can be timed before any run. */
public interface SampleArrays {
  /** What they would take. */
  long bytes();

  /** Makes them, as zeros on the heap. */
  Transfers allocate();

  /** The transfers from and to them. */
  record Transfers(Transfer feed, Transfer drain) {}
}
