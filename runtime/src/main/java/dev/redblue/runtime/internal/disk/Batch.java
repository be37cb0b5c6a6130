package dev.redblue.runtime.internal.disk;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Loads or saves that go to the disk together, so that neighbours in a file make one request. */
final class Batch {
  final boolean writes;
  final List<DiskMove.Part> parts = new ArrayList<>();

  /** Its first and last moves' places in the order, the loads that it serves unwritten included. */
  final int firstUse;

  int lastUse;

  /** The place of the last move that added to it. */
  int lastAdded;

  long bytes;
  long runs;

  /** The last batch that must be written before this one is read. */
  @Nullable Batch needs;

  /** The moves that have yet to use its buffer; its writing counts as one. */
  final AtomicInteger users = new AtomicInteger();

  /** The saves that have yet to fill it. */
  final AtomicInteger unfilled = new AtomicInteger();

  /** Set once it has its room, and cleared when it gives that back. */
  volatile @Nullable BatchBuffer buffer;

  /** Whether it has been read or written. */
  volatile boolean done;

  Batch(boolean writes, int firstUse) {
    this.writes = writes;
    this.firstUse = firstUse;
    users.set(writes ? 1 : 0);
  }
}
