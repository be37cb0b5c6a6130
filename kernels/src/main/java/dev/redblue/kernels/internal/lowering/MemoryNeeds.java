package dev.redblue.kernels.internal.lowering;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/**
 * The bytes of fast memory that a schedule needs, each with the scratch.
 *
 * @param least for the largest node with its inputs
 * @param ample so that, within each phase, no shade loads a value twice
 */
record MemoryNeeds(long least, long ample) {
  private static final int LINE_DOUBLES = 8;

  /** From the nodes of each shade in each phase. */
  static MemoryNeeds of(Draft draft, Collection<List<Integer>> orders) {
    int[] reads = new int[draft.nodes.size()];
    boolean[] held = new boolean[reads.length];
    long scratch = 0;
    long least = 0;
    long ample = 0;
    for (List<Integer> order : orders) {
      order.forEach(
          node -> Arrays.stream(draft.node(node).inputs).forEach(input -> reads[input]++));
      long now = 0;
      for (int number : order) {
        Draft.Node node = draft.node(number);
        scratch = Math.max(scratch, node.kernel == null ? 0 : bytes(node.kernel.scratch()));
        long own = bytes(node.length);
        long freed = reads[number] == 0 ? own : 0;
        held[number] = reads[number] > 0;
        now += own;
        for (int i = 0; i < node.inputs.length; i++) {
          int input = node.inputs[i];
          long size = bytes(draft.node(input).length);
          own += i > 0 && held[input] && isRepeated(node.inputs, i) ? 0 : size;
          now += held[input] ? 0 : size;
          held[input] = --reads[input] > 0;
          freed += held[input] ? 0 : size;
        }
        least = Math.max(least, own);
        ample = Math.max(ample, now);
        now -= freed;
      }
    }
    return new MemoryNeeds(least + scratch, ample + scratch);
  }

  private static boolean isRepeated(int[] inputs, int index) {
    for (int i = 0; i < index; i++) {
      if (inputs[i] == inputs[index]) {
        return true;
      }
    }
    return false;
  }

  private static long bytes(int doubles) {
    return (long) Math.ceilDiv(doubles, LINE_DOUBLES) * LINE_DOUBLES * Double.BYTES;
  }
}
