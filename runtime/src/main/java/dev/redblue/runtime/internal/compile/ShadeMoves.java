package dev.redblue.runtime.internal.compile;

import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.internal.SliceKernel;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;
import java.util.BitSet;

/**
 * One shade's moves.
 *
 * @param shade the shade
 * @param moves their numbers in the strategy
 * @param consuming the positions of computes that may take over an input's room, because the shade
 *     never uses that input again before dropping it
 * @param scratchLines the scratch at the start of its fast memory
 */
record ShadeMoves(int shade, int[] moves, BitSet consuming, int scratchLines) {
  static ShadeMoves[] of(TaskTable tasks, Strategy strategy) {
    IntList[] lists = new IntList[strategy.machine().shades()];
    Arrays.setAll(lists, _ -> new IntList());
    for (int move = 0; move < strategy.moves(); move++) {
      lists[strategy.shade(move)].add(move);
    }
    ShadeMoves[] all = new ShadeMoves[lists.length];
    int scratchLines = tasks.scratchLines();
    boolean[] usedLater = new boolean[tasks.graph().nodes()];
    for (int shade = 0; shade < all.length; shade++) {
      int[] moves = lists[shade].toArray();
      all[shade] =
          new ShadeMoves(
              shade, moves, findConsuming(tasks, strategy, moves, usedLater), scratchLines);
    }
    return all;
  }

  /**
   * A shade gets each value before it uses it, so this leaves the flags as clear as it found them.
   */
  private static BitSet findConsuming(
      TaskTable tasks, Strategy strategy, int[] moves, boolean[] usedLater) {
    BitSet consuming = new BitSet();
    for (int position = moves.length - 1; position >= 0; position--) {
      int node = strategy.node(moves[position]);
      switch (strategy.move(moves[position])) {
        case SAVE, SEND -> usedLater[node] = true;
        case LOAD, RECEIVE, DELETE -> usedLater[node] = false;
        case COMPUTE -> {
          RawKernel kernel = tasks.kernel(node);
          int[] arguments = tasks.arguments()[node];
          int reused = kernel instanceof SliceKernel ? 0 : kernel.updates();
          usedLater[node] = false;
          for (int i = 0; i < arguments.length; i++) {
            usedLater[arguments[i]] |= i != reused;
          }
          if (reused >= 0) {
            if (!usedLater[arguments[reused]]) {
              consuming.set(position);
            }
            usedLater[arguments[reused]] = true;
          }
        }
      }
    }
    return consuming;
  }
}
