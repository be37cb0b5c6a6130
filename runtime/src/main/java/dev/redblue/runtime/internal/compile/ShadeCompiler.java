package dev.redblue.runtime.internal.compile;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.internal.SliceKernel;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;
import java.util.BitSet;

/** Turns one shade's moves into instructions with fixed offsets. */
final class ShadeCompiler {
  private final TaskTable tasks;
  private final Strategy strategy;
  private final Synchronization ordering;
  private final Synchronization.Waits waits;
  private final int[] moves;
  private final BitSet consuming;
  private final CodeWriter code = new CodeWriter();
  private final FastLayout layout;
  private int position;

  /** The slices before this position are known to need a copy. */
  private int copiedUpTo;

  ShadeCompiler(
      TaskTable tasks, Strategy strategy, Synchronization ordering, ShadeMoves own, int[] lines) {
    this.tasks = tasks;
    this.strategy = strategy;
    this.ordering = ordering;
    waits = ordering.new Waits(own.shade(), code);
    moves = own.moves();
    consuming = own.consuming();
    layout =
        new FastLayout(tasks.graph(), strategy.machine().memory(), own.scratchLines(), code, lines);
  }

  /** Compiles, and takes on saving those of the unsaved outputs that this shade ends with. */
  Program.Shade compile(int[] checkpoints, BitSet unsavedOutputs) {
    IntList stretches = new IntList();
    stretches.add(0);
    for (int superstep = 0; superstep < strategy.supersteps(); superstep++) {
      if (Arrays.binarySearch(checkpoints, superstep) >= 0) {
        stretches.add(code.size());
      }
      phase(superstep, Phase.COMPUTE);
      phase(superstep, Phase.SAVE);
      waits.barrier(superstep);
      phase(superstep, Phase.LOAD);
      waits.end(superstep);
    }
    stretches.add(code.size());
    int[] held = Arrays.stream(moves).map(strategy::node).filter(layout::holds).toArray();
    Arrays.sort(held);
    for (int node : held) {
      if (unsavedOutputs.get(node)) {
        code.add(Opcode.SAVE, node, layout.offset(node));
        unsavedOutputs.clear(node);
      }
      layout.remove(node);
    }
    return new Program.Shade(code.toArray(), stretches.toArray(), layout.peakLines());
  }

  private void phase(int superstep, Phase phase) {
    int before = code.size();
    int end = strategy.start(superstep + 1);
    for (; position < moves.length && moves[position] < end; position++) {
      int move = moves[position];
      int node = strategy.node(move);
      Move kind = strategy.move(move);
      if (kind != Move.DELETE && phaseOf(kind) != phase) {
        break;
      }
      waits.before(move, superstep);
      switch (kind) {
        case COMPUTE -> compute(node, end);
        case SAVE -> code.add(Opcode.SAVE, node, layout.offset(node));
        case LOAD -> code.add(Opcode.LOAD, node, layout.place(node));
        case SEND -> code.add(Opcode.SEND, ordering.parcel(move), layout.offset(node));
        case RECEIVE -> code.add(Opcode.RECEIVE, ordering.parcel(move), layout.place(node));
        case DELETE -> layout.remove(node);
      }
      waits.after(move);
    }
    if (code.size() > before) {
      code.clock(superstep, phase);
    }
  }

  private static Phase phaseOf(Move move) {
    return switch (move) {
      case COMPUTE, DELETE -> Phase.COMPUTE;
      case SAVE, SEND -> Phase.SAVE;
      case LOAD, RECEIVE -> Phase.LOAD;
    };
  }

  private void compute(int node, int superstepEnd) {
    int[] arguments = tasks.arguments()[node];
    int length = tasks.lengths()[node];
    if (tasks.kernel(node) instanceof SliceKernel slice) {
      if (position < copiedUpTo || !splitInPlace(arguments[0], superstepEnd)) {
        int output = layout.place(node);
        code.add(Opcode.COPY, layout.offset(arguments[0]) + slice.from(), output, length);
      }
      return;
    }
    int updated = tasks.kernel(node).updates();
    if (consuming.get(position)) {
      layout.remove(node);
      layout.split(arguments[updated], new int[] {node}, new int[] {0});
    } else {
      int output = layout.place(node);
      if (updated >= 0) {
        code.add(Opcode.COPY, layout.offset(arguments[updated]), output, length);
      }
    }
    int[] offsets = new int[arguments.length];
    Arrays.setAll(offsets, i -> layout.offset(i == updated ? node : arguments[i]));
    code.compute(node, layout.offset(node), offsets);
  }

  /** Lets the coming run of slices take over the whole's room, if the last of them ends its use. */
  private boolean splitInPlace(int whole, int superstepEnd) {
    IntList parts = new IntList();
    IntList firstLines = new IntList();
    int freeLine = 0;
    int next = position;
    for (; next < moves.length && moves[next] < superstepEnd; next++) {
      int node = strategy.node(moves[next]);
      if (strategy.move(moves[next]) != Move.COMPUTE
          || !(tasks.kernel(node) instanceof SliceKernel(int from))
          || tasks.arguments()[node][0] != whole
          || from % Lines.DOUBLES != 0
          || from / Lines.DOUBLES < freeLine
          || layout.holds(node)) {
        break;
      }
      parts.add(node);
      firstLines.add(from / Lines.DOUBLES);
      freeLine = from / Lines.DOUBLES + Lines.of(tasks.lengths()[node]);
    }
    if (parts.isEmpty() || !consuming.get(next - 1)) {
      copiedUpTo = next;
      return false;
    }
    layout.split(whole, parts.toArray(), firstLines.toArray());
    position = next - 1;
    return true;
  }
}
