package dev.redblue.runtime.internal;

import java.util.BitSet;
import java.util.Map;

/**
 * The values that outlast a run in slow memory.
 *
 * @param inputs the inputs that are fed only once
 * @param carried for an output that becomes an input of the next run, that input
 */
public record ResidentValues(BitSet inputs, Map<Integer, Integer> carried) {
  /** Nothing outlasts a run. */
  public static final ResidentValues NONE = new ResidentValues(new BitSet(), Map.of());

  /** Whether a node's value stays inside the runtime, so that a run neither feeds nor drains it. */
  public boolean keeps(int node) {
    return inputs.get(node) || carried.containsKey(node);
  }
}
