package dev.redblue.runtime.internal.disk;

import dev.redblue.runtime.support.FileLayout;
import org.jspecify.annotations.Nullable;

/** A load or a save: of a value in the store, or of some lines of a user's file. */
final class DiskMove {
  final int shade;
  final boolean saves;
  final int node;
  final int superstep;

  /** Null for the store. */
  final @Nullable FileLayout layout;

  /** Which of the node's lines it moves. */
  final int index;

  /** Null if there is nothing to do. */
  @Nullable Part first;

  /** The spans of a move that one batch holds. */
  static final class Part {
    final DiskMove move;
    final Batch batch;
    final int from;
    final int to;
    @Nullable Part next;

    Part(DiskMove move, Batch batch, int from, int to) {
      this.move = move;
      this.batch = batch;
      this.from = from;
      this.to = to;
    }
  }

  DiskMove(
      int shade, boolean saves, int node, int superstep, @Nullable FileLayout layout, int index) {
    this.shade = shade;
    this.saves = saves;
    this.node = node;
    this.superstep = superstep;
    this.layout = layout;
    this.index = index;
  }
}
