package dev.redblue.runtime.internal.exec;

import dev.redblue.runtime.RunException;
import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.Lending;
import dev.redblue.runtime.internal.ResidentValues;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.disk.DiskMemory;
import dev.redblue.runtime.internal.disk.DiskPipeline;
import dev.redblue.runtime.internal.store.MovePipeline;
import dev.redblue.runtime.internal.store.SlowMemory;
import dev.redblue.runtime.support.Lines;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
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
  /** A run that took less is brief, and so is the next one. */
  public static final long BRIEF_NANOS = 2_000_000;

  /** Less fast memory than this stays in a cache, so it does not matter who first touches it. */
  private static final long PLACED_BYTES = 1 << 20;

  final Program program;
  private final WorkerPool pool;
  final Interpreter.Shared shared;
  final Interpreter[] shades;
  private final List<WorkerCounters> counters;
  private final int[] residents;
  private final int[] inputs;
  private final int[] outputs;
  private final int[] stagedInputs;
  private final int[] stagedOutputs;
  final boolean hasLeftovers;
  private final AtomicInteger references = new AtomicInteger(1);
  private boolean lacksResidents;
  private boolean mayBeBrief;
  private long diskReadBytes;
  private long diskWrittenBytes;
  private long lastRunNanos = Long.MAX_VALUE;

  /** Allocates fast memory, and takes over the store. */
  public Workspace(Program program, SlowMemory store, WorkerPool pool, boolean tracing) {
    this.program = program;
    this.pool = pool;
    TaskTable tasks = program.tasks();
    ResidentValues residence = tasks.residence();
    residents = residence.inputs().stream().toArray();
    inputs = select(node -> tasks.isInput(node) && !residence.keeps(node));
    outputs = select(node -> tasks.isOutput(node) && !residence.keeps(node));
    stagedInputs = program.staged(true);
    stagedOutputs = program.staged(false);
    lacksResidents = residents.length > 0;
    hasLeftovers = program.shades().stream().anyMatch(shade -> end(shade) < shade.code().length);
    shades = new Interpreter[program.shades().size()];
    Progress progress = new Progress(shades.length, pool.isCrowded(shades.length));
    shared =
        new Interpreter.Shared(
            store,
            program.slow().place().clone(),
            Lending.lendable(tasks, program.bypassing()),
            new Mailbox(program),
            progress);
    try {
      allocate(tracing);
    } catch (OutOfMemoryError | RunException e) {
      close();
      if (e.getCause() instanceof OutOfMemoryError shortage) {
        throw shortage;
      }
      throw e;
    }
    counters = Arrays.stream(shades).map(shade -> shade.counters).toList();
  }

  /** The system puts a page near the core that first touches it, so each worker takes its own. */
  private void allocate(boolean tracing) {
    IntConsumer part = shade -> shades[shade] = new Interpreter(program, shade, shared, tracing);
    if (program.fastBytes() < PLACED_BYTES) {
      IntStream.range(0, shades.length).forEach(part);
    } else {
      pool.execute(new AllocationJob(shades.length, part), new Cancellation(null));
    }
  }

  /** Lets the caller work as a shade in brief runs. Nothing can then stop a kernel that hangs. */
  public void allowBriefRuns() {
    mayBeBrief = true;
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
      execute(Pass.loading(pass.feed()), residents, null, cancellation);
      lacksResidents = false;
    }
    long nanos = execute(pass, null, null, cancellation);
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
    execute(pass, lacksResidents ? residents : nodes, null, cancellation);
    lacksResidents = false;
  }

  private void tradePlaces(int output, int input) {
    long[] places = shared.places();
    long place = places[input];
    places[input] = places[output];
    places[output] = place;
  }

  /**
   * Makes one pass, and leaves resident and carried values to the caller.
   *
   * @param only the nodes to feed or drain, in place of all
   * @param pipeline makes the moves, in place of the store
   */
  public long execute(
      Pass pass,
      int @Nullable [] only,
      @Nullable MovePipeline pipeline,
      Cancellation cancellation) {
    boolean whole = pass.stretch() == Pass.WHOLE;
    boolean brief = mayBeBrief && whole && lastRunNanos < BRIEF_NANOS;
    boolean runs = pass.runs();
    int[] fed = only != null ? only : runs ? stagedInputs : inputs;
    int[] drained = only != null ? only : runs ? stagedOutputs : outputs;
    // The caller's own counters then have it all, and the clock is a good part of a tiny run.
    boolean counted =
        brief && shades.length == 1 && fed.length + drained.length == 0 && !hasLeftovers;
    long start = counted ? 0 : System.nanoTime();
    shared.progress().reset();
    shared.mailbox().clear();
    for (Interpreter shade : shades) {
      shade.align();
      if (whole || pass.stretch() == 0) {
        shade.rewind();
      }
    }
    if (shared.store() instanceof DiskMemory disk) {
      executeOnDisk(
          pass, DiskPass.start(program, disk, shared.places(), pass, fed, drained), cancellation);
    } else {
      pool.execute(new PassJob(this, pass, fed, drained, brief, pipeline), cancellation);
    }
    long nanos = counted ? shades[0].counters.elapsed() : System.nanoTime() - start;
    if (whole) {
      lastRunNanos = nanos;
      long first = firstStart();
      for (Interpreter shade : shades) {
        shade.counters.startedLate(shade.counters.started() - first);
      }
    }
    return nanos;
  }

  private void executeOnDisk(Pass pass, DiskPass disk, Cancellation cancellation) {
    try (DiskPipeline pipeline = disk.pipeline()) {
      pool.execute(
          new PassJob(this, pass, disk.fed(), disk.drained(), false, pipeline), cancellation);
      if (pass.runs()) {
        boolean goesOn = pass.firstStretch() > 0;
        diskReadBytes = (goesOn ? diskReadBytes : 0) + pipeline.readBytes();
        diskWrittenBytes = (goesOn ? diskWrittenBytes : 0) + pipeline.writtenBytes();
      }
    }
  }

  /** Shows every input to a drain, as a feed gives it. Fast memory is lost. */
  public void relay(Transfer feed, Transfer drain, Cancellation cancellation) {
    execute(
        new Pass(feed, Pass.RELAY, drain, null),
        select(program.tasks()::isInput),
        null,
        cancellation);
  }

  /** The bytes that were read from a disk since the program last started. */
  public long diskReadBytes() {
    return diskReadBytes;
  }

  /** The bytes that were written to a disk since the program last started. */
  public long diskWrittenBytes() {
    return diskWrittenBytes;
  }

  /** How far the program has come, from 0 to 1. Any thread may call it. */
  public double progress() {
    return Arrays.stream(shades).mapToDouble(Interpreter::progress).average().orElse(0);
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
    return counters;
  }

  /** A view of a shade's fast memory, for use between passes. */
  public DoubleBuffer fastMemory(int shade) {
    double[] memory = shades[shade].memory;
    return DoubleBuffer.wrap(memory).slice(shades[shade].base(), memory.length - Lines.DOUBLES);
  }

  /** Where each value lies now, for use between passes and by a pipeline. */
  public long[] places() {
    return shared.places();
  }

  /** The store, for use between passes. */
  public SlowMemory store() {
    return shared.store();
  }

  /** Whether a worker that was left behind is still inside; no pass may follow then. */
  public boolean isOccupied() {
    return references.get() > 1;
  }

  void retain() {
    references.incrementAndGet();
  }

  /** Lets go of a reference. */
  @Override
  public void close() {
    if (references.decrementAndGet() == 0) {
      shared.mailbox().close();
      shared.store().close();
    }
  }
}
