package dev.redblue.runtime.internal.exec;

import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.store.MovePipeline;
import dev.redblue.runtime.internal.store.SlowMemory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** One {@link Pass} through a workspace. */
final class PassJob implements WorkerJob {
  private static final int AFTER_PROGRAM = Integer.MAX_VALUE - 1;
  private static final int AFTER_LEFTOVERS = Integer.MAX_VALUE;

  private final Workspace workspace;
  private final Pass pass;
  private final Progress progress;
  private final AtomicInteger nextInput = new AtomicInteger();
  private final AtomicInteger nextOutput = new AtomicInteger();
  private final int[] fed;
  private final int[] drained;
  private final boolean brief;
  private final @Nullable MovePipeline pipeline;

  /** The nodes that are fed and drained pass through slow memory. */
  PassJob(
      Workspace workspace,
      Pass pass,
      int[] fed,
      int[] drained,
      boolean brief,
      @Nullable MovePipeline pipeline) {
    this.pipeline = pipeline;
    this.workspace = workspace;
    this.pass = pass;
    this.fed = fed;
    this.drained = drained;
    this.brief = brief;
    progress = workspace.shared.progress();
  }

  @Override
  public void run(int shade) {
    Interpreter interpreter = workspace.shades[shade];
    try {
      if (pipeline == null) {
        run(shade, pass);
        return;
      }
      SlowMemory.Port port = pipeline.port(shade, interpreter.counters::waited);
      interpreter.moveThrough(port);
      run(
          shade,
          new Pass(
              port.carrying(pass.feed()),
              pass.stretch(),
              port.carrying(pass.drain()),
              pass.nodeNanos()));
      pipeline.finish();
    } finally {
      interpreter.release();
    }
  }

  private void run(int shade, Pass own) {
    Interpreter interpreter = workspace.shades[shade];
    Transfer feed = own.feed();
    Transfer drain = own.drain();
    if (own.stretch() == Pass.RELAY && feed != null && drain != null) {
      stage(shade, fed, nextInput, node -> interpreter.relay(node, feed, drain));
      return;
    }
    if (feed != null && fed.length > 0) {
      stage(shade, fed, nextInput, node -> interpreter.stageIn(node, feed));
    }
    if (own.runs() && !runProgram(shade, own)) {
      return;
    }
    if (drain != null && drained.length > 0 && progress.barrier(shade, AFTER_LEFTOVERS)) {
      stage(shade, drained, nextOutput, node -> interpreter.stageOut(node, drain));
    }
  }

  private boolean runProgram(int shade, Pass own) {
    Program program = workspace.program;
    Interpreter interpreter = workspace.shades[shade];
    int[] stretches = program.shades().get(shade).stretches();
    int first = own.firstStretch();
    int last = own.endStretch(program);
    if (!progress.barrier(shade, program.startMarks()[first])) {
      return false;
    }
    interpreter.counters.start();
    if (!interpreter.run(stretches[first], stretches[last], own)) {
      return false;
    }
    if (workspace.hasLeftovers && last == stretches.length - 1) {
      if (!progress.barrier(shade, AFTER_PROGRAM)) {
        return false;
      }
      interpreter.saveLeftovers(stretches[last]);
    }
    return true;
  }

  /**
   * Shades take runs of neighbouring nodes, which tend to be neighbours in the caller's data. A
   * pipeline has been told beforehand who takes which.
   */
  private void stage(int shade, int[] nodes, AtomicInteger next, IntConsumer carrier) {
    if (pipeline != null) {
      for (int i = shade; i < nodes.length && !progress.isAborted(); i += shades()) {
        carrier.accept(nodes[i]);
      }
      return;
    }
    int batch = Math.max(1, nodes.length / (16 * shades()));
    for (int from; (from = next.getAndAdd(batch)) < nodes.length; ) {
      for (int i = from; i < Math.min(nodes.length, from + batch) && !progress.isAborted(); i++) {
        carrier.accept(nodes[i]);
      }
    }
  }

  @Override
  public int shades() {
    return workspace.shades.length;
  }

  @Override
  public boolean isBrief() {
    return brief;
  }

  @Override
  public void enlist() {
    workspace.retain();
  }

  @Override
  public void leave() {
    workspace.close();
  }

  @Override
  public void abort() {
    progress.abort();
    if (pipeline != null) {
      pipeline.abort();
    }
  }

  @Override
  public String position(int shade) {
    return workspace.shades[shade].position();
  }
}
