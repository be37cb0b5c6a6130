package dev.redblue.runtime.internal.store;

import java.util.function.LongConsumer;

/**
 * Makes one pass's moves where they take time, on a disk or a network. It knows them all
 * beforehand, so it fetches values early and finishes saves late. Any shade may call it.
 */
public interface MovePipeline {
  /**
   * The way in for a shade, whose moves must come in their order. It is told of each wait's
   * nanoseconds.
   */
  SlowMemory.Port port(int shade, LongConsumer waited);

  /** Waits until all that was issued is done, or the pass is aborted. */
  void finish();

  /** Wakes all who wait, and issues nothing more. */
  void abort();
}
