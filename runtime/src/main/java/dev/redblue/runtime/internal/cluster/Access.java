package dev.redblue.runtime.internal.cluster;

import dev.redblue.runtime.internal.compile.Opcode;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.scheduler.support.IntList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A save or a load. A direct send and its receive are those of a value of their own, whose number
 * follows the nodes'.
 *
 * @param node whose bits it moves
 * @param superstep its own, or the number of supersteps for a save after the last
 * @param stretch between which checkpoints it stands
 * @param turn its place among the shade's saves, or its loads, of that superstep
 */
record Access(int shade, boolean saves, int node, int value, int superstep, int stretch, int turn) {
  /**
   * An order in which the shades could make them one at a time. Every wait is for an earlier one.
   */
  static final Comparator<Access> SERIAL =
      Comparator.comparingInt(Access::superstep)
          .thenComparingInt(access -> access.saves ? 0 : 1)
          .thenComparingInt(Access::turn)
          .thenComparingInt(Access::shade);

  /** Those of a shade, in its own order. */
  static List<Access> of(Program program, int shade) {
    int[] code = program.shades().get(shade).code();
    int[] stretches = program.shades().get(shade).stretches();
    List<Access> all = new ArrayList<>();
    IntList phase = new IntList();
    int stretch = 0;
    for (int at = 0, next; at < code.length; at = next) {
      next = at + Opcode.length(code, at);
      while (stretch + 1 < program.stretches() && at >= stretches[stretch + 1]) {
        stretch++;
      }
      if (code[at] >= Opcode.SAVE && code[at] <= Opcode.RECEIVE) {
        phase.add(at);
      }
      if (code[at] == Opcode.CLOCK || next == code.length) {
        int superstep = code[at] == Opcode.CLOCK ? code[at + 1] : program.supersteps();
        for (int turn = 0; turn < phase.size(); turn++) {
          int op = code[phase.get(turn)];
          int first = code[phase.get(turn) + 1];
          boolean direct = op == Opcode.SEND || op == Opcode.RECEIVE;
          int value = direct ? program.tasks().graph().nodes() + first : first;
          boolean saves = op == Opcode.SAVE || op == Opcode.SEND;
          all.add(
              new Access(
                  shade,
                  saves,
                  direct ? program.parcels().get(first).node() : first,
                  value,
                  superstep,
                  stretch,
                  turn));
        }
        phase.clear();
      }
    }
    return all;
  }
}
