package dev.redblue.runtime.internal.exec;

import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.ResidentValues;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.store.SlowMemory;
import dev.redblue.runtime.support.Lines;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A program with its fast and slow memory. One thread at a time may use it.
 *
 * <p>The owner and each worker that is inside a pass hold a reference, and the last to let go frees
 * the store. So memory is never freed under a kernel, even one that outlives its run.
 */
public final class Workspace implements AutoCloseable {
  private static final int AFTER_PROGRAM = Integer.MAX_VALUE - 1;
  private static final int AFTER_LEFTOVERS = Integer.MAX_VALUE;

  private final Program program;
  private final WorkerPool pool;
  private final Interpreter.Shared shared;
  private final Interpreter[] shades;
  private final int[] residents;
  private final int[] inputs;
  private final int[] outputs;
  private final int[] stagedInputs;
  private final int[] stagedOutputs;
  private final boolean hasLeftovers;
  private final AtomicInteger references = new AtomicInteger(1);
  private boolean lacksResidents;

  /** Allocates fast memory, and takes over the store. */
  public Workspace(Program program, SlowMemory store, WorkerPool pool, boolean tracing) {
    this.program = program;
    this.pool = pool;
    TaskTable tasks = program.tasks();
    ResidentValues residence = tasks.residence();
    residents = residence.inputs().stream().toArray();
    inputs = select(node -> tasks.isInput(node) && !residence.keeps(node));
    outputs = select(node -> tasks.isOutput(node) && !residence.keeps(node));
    stagedInputs = Arrays.stream(inputs).filter(node -> !program.bypassing().get(node)).toArray();
    stagedOutputs = Arrays.stream(outputs).filter(node -> !program.bypassing().get(node)).toArray();
    lacksResidents = residents.length > 0;
    hasLeftovers = program.shades().stream().anyMatch(shade -> end(shade) < shade.code().length);
    shades = new Interpreter[program.shades().size()];
    Progress progress = new Progress(shades.length, pool.isCrowded(shades.length));
    shared =
        new Interpreter.Shared(
            store, program.slow().place().clone(), new Mailbox(program), progress);
    try {
      Arrays.setAll(shades, shade -> new Interpreter(program, shade, shared, tracing));
    } catch (OutOfMemoryError e) {
      close();
      throw e;
    }
  }

  private int[] select(IntPredicate wanted) {
    return IntStream.range(0, program.tasks().userNodes()).filter(wanted).toArray();
  }

  private static int end(Program.Shade shade) {
    return shade.stretches()[shade.stretches().length - 1];
  }

  /** Makes one pass, and returns the nanoseconds that the caller waited for it. */
  public long execute(Pass pass, Cancellation cancellation) {
    if (lacksResidents && pass.feed() != null) {
      execute(Pass.loading(pass.feed()), residents, cancellation);
      lacksResidents = false;
    }
    long nanos = execute(pass, null, cancellation);
    // A pass that times kernels is repeated at will, so it must find the same inputs each time.
    if (pass.stretch() == Pass.WHOLE && pass.nodeNanos() == null) {
      tradeCarriedPlaces();
    }
    return nanos;
  }

  /** Makes the carried outputs the next inputs. A second call takes that back. */
  public void tradeCarriedPlaces() {
    program.tasks().residence().carried().forEach(this::tradePlaces);
  }

  /** Whether a run needs no feed: every input is resident, and there. */
  public boolean holdsEveryInput() {
    return inputs.length == 0 && !lacksResidents;
  }

  /** Loads or reads some resident inputs. Those that were never loaded get loaded too. */
  public void transferResidents(Pass pass, int[] nodes, Cancellation cancellation) {
    if (lacksResidents && pass.feed() == null) {
      throw new IllegalStateException("the plan has no inputs yet: load them first");
    }
    execute(pass, lacksResidents ? residents : nodes, cancellation);
    lacksResidents = false;
  }

  private void tradePlaces(int output, int input) {
    long[] places = shared.places();
    long place = places[input];
    places[input] = places[output];
    places[output] = place;
  }

  private long execute(Pass pass, int @Nullable [] only, Cancellation cancellation) {
    long start = System.nanoTime();
    shared.progress().reset();
    shared.mailbox().clear();
    for (Interpreter shade : shades) {
      shade.align();
      if (pass.stretch() == Pass.WHOLE || pass.stretch() == 0) {
        shade.counters.clear();
      }
    }
    pool.execute(new PassJob(pass, only), cancellation);
    long nanos = System.nanoTime() - start;
    if (pass.stretch() == Pass.WHOLE) {
      long first = firstStart();
      for (Interpreter shade : shades) {
        shade.counters.startedLate(shade.counters.started() - first);
      }
    }
    return nanos;
  }

  /** The nanoseconds from the first shade's start to the last's end, in the last pass. */
  public long span() {
    long first = firstStart();
    return Arrays.stream(shades).mapToLong(shade -> shade.counters.ended() - first).max().orElse(0);
  }

  private long firstStart() {
    long first = shades[0].counters.started();
    for (Interpreter shade : shades) {
      first += Math.min(0, shade.counters.started() - first);
    }
    return first;
  }

  /** What each shade counted since the program last started. */
  public List<WorkerCounters> counters() {
    return Arrays.stream(shades).map(shade -> shade.counters).toList();
  }

  /** A view of a shade's fast memory, for use between passes. */
  public DoubleBuffer fastMemory(int shade) {
    double[] memory = shades[shade].memory;
    return DoubleBuffer.wrap(memory).slice(shades[shade].base(), memory.length - Lines.DOUBLES);
  }

  /** The store, for use between passes. */
  public SlowMemory store() {
    return shared.store();
  }

  /** Whether a worker that was left behind is still inside; no pass may follow then. */
  public boolean isOccupied() {
    return references.get() > 1;
  }

  /** Lets go of the owner's reference. */
  @Override
  public void close() {
    if (references.decrementAndGet() == 0) {
      shared.mailbox().close();
      shared.store().close();
    }
  }

  private final class PassJob implements WorkerJob {
    private final Pass pass;
    private final Progress progress = shared.progress();
    private final AtomicInteger nextInput = new AtomicInteger();
    private final AtomicInteger nextOutput = new AtomicInteger();

    private final int[] fed;
    private final int[] drained;

    PassJob(Pass pass, int @Nullable [] only) {
      this.pass = pass;
      boolean runs = pass.stretch() != Pass.NOTHING;
      fed = only != null ? only : runs ? stagedInputs : inputs;
      drained = only != null ? only : runs ? stagedOutputs : outputs;
    }

    @Override
    public void run(int shade) {
      Interpreter interpreter = shades[shade];
      boolean runs = pass.stretch() != Pass.NOTHING;
      try {
        if (pass.feed() != null) {
          stage(interpreter, fed, nextInput, pass.feed(), true);
        }
        if (runs && !runProgram(shade)) {
          return;
        }
        if (pass.drain() != null
            && drained.length > 0
            && progress.barrier(shade, AFTER_LEFTOVERS)) {
          stage(interpreter, drained, nextOutput, pass.drain(), false);
        }
      } finally {
        interpreter.release();
      }
    }

    private boolean runProgram(int shade) {
      Interpreter interpreter = shades[shade];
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
      interpreter.counters.end();
      if (hasLeftovers && last == stretches.length - 1) {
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
      int batch = Math.max(1, nodes.length / (16 * shades.length));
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
      return shades.length;
    }

    @Override
    public void enlist() {
      references.incrementAndGet();
    }

    @Override
    public void leave() {
      close();
    }

    @Override
    public void abort() {
      progress.abort();
    }

    @Override
    public String position(int shade) {
      return shades[shade].position();
    }
  }
}
