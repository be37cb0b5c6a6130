package dev.redblue.runtime.internal.compile;

import dev.redblue.runtime.Sync;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Strategy;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Makes every decision that a strategy leaves open: addresses, waits and instructions. */
public final class ProgramCompiler {
  private ProgramCompiler() {}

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
    List<Program.Shade> shades = new ArrayList<>();
    int[] lines = FastLayout.absent(tasks.graph());
    for (ShadeMoves own : moves) {
      Program.Shade shade =
          new ShadeCompiler(tasks, strategy, ordering, own, lines)
              .compile(checkpoints, unsavedOutputs);
      // Any shade may carry any input or output through its buffer.
      shades.add(
          new Program.Shade(
              shade.code(), shade.stretches(), Math.max(shade.lines(), largestTransfer)));
    }
    List<Program.Parcel> parcels = new ArrayList<>();
    for (int id = 0; id < traffic.sends.size(); id++) {
      int send = traffic.sends.get(id);
      int length = tasks.lengths()[strategy.node(send)];
      parcels.add(
          new Program.Parcel(
              id, strategy.node(send), strategy.peer(send), traffic.mailbox.place()[id], length));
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
}
