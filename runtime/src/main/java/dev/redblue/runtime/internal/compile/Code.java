package dev.redblue.runtime.internal.compile;

import dev.redblue.runtime.Phase;
import dev.redblue.scheduler.internal.IntList;

/** Writes one shade's {@linkplain Op instructions}. */
public final class Code {
  private final IntList words = new IntList();

  /** Appends an instruction other than a compute. */
  public Code add(int op, int... operands) {
    words.add(op);
    for (int operand : operands) {
      words.add(operand);
    }
    return this;
  }

  /** Appends a compute. */
  public Code compute(int node, int output, int[] arguments) {
    add(Op.COMPUTE, node, arguments.length, output);
    for (int argument : arguments) {
      words.add(argument);
    }
    return this;
  }

  /** Books the time since the last clock instruction to a phase. */
  public Code clock(int superstep, Phase phase) {
    return add(Op.CLOCK, superstep, phase.ordinal());
  }

  /** The index of the next instruction. */
  public int size() {
    return words.size();
  }

  /** The instructions so far. */
  public int[] toArray() {
    return words.toArray();
  }
}
