package dev.redblue.runtime.internal.compile;

import dev.redblue.runtime.Phase;
import dev.redblue.scheduler.support.IntList;

/** Writes one shade's {@linkplain Opcode instructions}. */
public final class CodeWriter {
  private final IntList words = new IntList();

  /** Appends an instruction other than a compute. */
  public CodeWriter add(int op, int... operands) {
    words.add(op);
    for (int operand : operands) {
      words.add(operand);
    }
    return this;
  }

  /** Appends a compute. */
  public CodeWriter compute(int node, int output, int[] arguments) {
    add(Opcode.COMPUTE, node, arguments.length, output);
    for (int argument : arguments) {
      words.add(argument);
    }
    return this;
  }

  /** Books the time since the last clock instruction to a phase. */
  public CodeWriter clock(int superstep, Phase phase) {
    return add(Opcode.CLOCK, superstep, phase.ordinal());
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
