package dev.redblue.runtime.internal.exec;

import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.disk.DiskMemory;
import dev.redblue.runtime.internal.disk.DiskPipeline;
import dev.redblue.runtime.internal.disk.MoveOrder;
import dev.redblue.runtime.support.FileLayout;

/**
 * The disk's side of a pass.
 *
 * @param fed the inputs that are staged, which the shades must take in turn
 * @param drained the same for the outputs
 */
record DiskPass(DiskPipeline pipeline, int[] fed, int[] drained) {
  /** Orders the pass's moves, and starts reading ahead. */
  static DiskPass start(
      Program program, DiskMemory store, long[] places, Pass pass, int[] fed, int[] drained) {
    MoveOrder order = new MoveOrder(program, store.shape(), places);
    FileLayout feed = MoveOrder.layoutOf(pass.feed());
    FileLayout drain = MoveOrder.layoutOf(pass.drain());
    boolean stores = pass.stretch() != Pass.RELAY;
    int[] in = feed == null ? fed : order.stage(fed, feed, true, stores);
    if (pass.runs()) {
      order.run(pass.firstStretch(), pass.endStretch(program), feed, drain);
    }
    int[] out = drain == null || !stores ? drained : order.stage(drained, drain, false, true);
    return new DiskPass(new DiskPipeline(order, store), in, out);
  }
}
