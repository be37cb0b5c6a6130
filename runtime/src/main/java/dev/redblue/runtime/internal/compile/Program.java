package dev.redblue.runtime.internal.compile;

import dev.redblue.runtime.Sync;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Strategy;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * A strategy with every decision made: flat code for each shade, and a place for each value.
 *
 * @param tasks the kernels
 * @param shades each shade's code
 * @param supersteps the number of supersteps
 * @param slow the nodes' places in slow memory
 * @param bypassing the inputs and outputs that an end-to-end run need not put in slow memory
 * @param parcels the direct sends
 * @param mailboxDoubles the room for values on their way from shade to shade
 * @param startMarks for the start and each checkpoint, the progress mark of a shade that is there
 */
public record Program(
    TaskTable tasks,
    List<Shade> shades,
    int supersteps,
    AddressMap slow,
    BitSet bypassing,
    List<Parcel> parcels,
    long mailboxDoubles,
    int[] startMarks) {

  /**
   * One shade's part.
   *
   * @param code its {@linkplain Opcode instructions}
   * @param stretches where the code starts, resumes after each checkpoint, and ends. What follows
   *     the end saves the outputs that the strategy leaves in fast memory, once every shade is
   *     there.
   * @param lines the fast memory that it uses
   */
  public record Shade(int[] code, int[] stretches, int lines) {
    /** That fast memory in bytes. */
    public long bytes() {
      return (long) lines * Lines.BYTES;
    }
  }

  /** A value sent directly: its number, its receiver, and its place and length in the mailbox. */
  public record Parcel(int id, int receiver, long place, int length) {}

  /** Compiles a strategy that was checked against these tasks. */
  public static Program compile(
      TaskTable tasks, CheckedStrategy checked, Sync sync, int[] checkpoints) {
    Strategy strategy = checked.strategy();
    TrafficAnalysis traffic =
        new TrafficAnalysis(tasks, strategy, new ReusePolicy(sync, checkpoints));
    Synchronization ordering = new Synchronization(strategy, traffic, sync);
    ShadeMoves[] moves = ShadeMoves.of(tasks, strategy);
    BitSet unsavedOutputs = new BitSet();
    int largestTransfer = 0;
    for (int node = 0; node < tasks.userNodes(); node++) {
      if (tasks.isInput(node) || tasks.isOutput(node)) {
        largestTransfer = Math.max(largestTransfer, Lines.of(tasks.lengths()[node]));
      }
      if (traffic.slow.firstWrite()[node] == strategy.supersteps()) {
        unsavedOutputs.set(node);
      }
    }
    List<Shade> shades = new ArrayList<>();
    for (ShadeMoves own : moves) {
      Shade shade =
          new ShadeCompiler(tasks, strategy, ordering, own).compile(checkpoints, unsavedOutputs);
      // Any shade may carry any input or output through its buffer.
      shades.add(new Shade(shade.code, shade.stretches, Math.max(shade.lines, largestTransfer)));
    }
    List<Parcel> parcels = new ArrayList<>();
    for (int id = 0; id < traffic.sends.size(); id++) {
      int send = traffic.sends.get(id);
      int length = tasks.lengths()[strategy.node(send)];
      parcels.add(new Parcel(id, strategy.peer(send), traffic.mailbox.place()[id], length));
    }
    int[] startMarks = new int[checkpoints.length + 1];
    for (int stretch = 0; stretch < startMarks.length; stretch++) {
      startMarks[stretch] = ordering.markBefore(stretch == 0 ? 0 : checkpoints[stretch - 1]);
    }
    return new Program(
        tasks,
        shades,
        strategy.supersteps(),
        traffic.slow,
        traffic.bypassing,
        parcels,
        traffic.mailbox.doubles(),
        startMarks);
  }

  /** The most fast memory that a shade uses, in bytes. */
  public long fastBytes() {
    return shades.stream().mapToLong(Shade::bytes).max().orElse(0);
  }

  /** The memory outside the shades, in bytes. */
  public long slowBytes() {
    return (slow.doubles() + mailboxDoubles) * Double.BYTES;
  }
}
