package dev.redblue.runtime.internal.exec;

import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.compile.Program;
import java.util.concurrent.atomic.AtomicInteger;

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

  /** The nodes that are fed and drained pass through slow memory. */
  PassJob(Workspace workspace, Pass pass, int[] fed, int[] drained, boolean brief) {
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
      if (pass.feed() != null && fed.length > 0) {
        stage(interpreter, fed, nextInput, pass.feed(), true);
      }
      if (pass.stretch() != Pass.NOTHING && !runProgram(shade)) {
        return;
      }
      if (pass.drain() != null && drained.length > 0 && progress.barrier(shade, AFTER_LEFTOVERS)) {
        stage(interpreter, drained, nextOutput, pass.drain(), false);
      }
    } finally {
      interpreter.release();
    }
  }

  private boolean runProgram(int shade) {
    Program program = workspace.program;
    Interpreter interpreter = workspace.shades[shade];
    int[] stretches = program.shades().get(shade).stretches();
    int first = Math.max(0, pass.stretch());
    int last = pass.stretch() == Pass.WHOLE ? stretches.length - 1 : first + 1;
    if (!progress.barrier(shade, program.startMarks()[first])) {
      return false;
    }
    interpreter.counters.start();
    if (!interpreter.run(stretches[first], stretches[last], pass)) {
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

  /** Shades take runs of neighbouring nodes, which tend to be neighbours in the caller's data. */
  private void stage(
      Interpreter interpreter, int[] nodes, AtomicInteger next, Transfer transfer, boolean in) {
    int batch = Math.max(1, nodes.length / (16 * shades()));
    for (int from; (from = next.getAndAdd(batch)) < nodes.length; ) {
      for (int i = from; i < Math.min(nodes.length, from + batch) && !progress.isAborted(); i++) {
        if (in) {
          interpreter.stageIn(nodes[i], transfer);
        } else {
          interpreter.stageOut(nodes[i], transfer);
        }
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
  }

  @Override
  public String position(int shade) {
    return workspace.shades[shade].position();
  }
}
