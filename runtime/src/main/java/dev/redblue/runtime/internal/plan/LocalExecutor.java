package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.checkpoint.FileStore;
import dev.redblue.runtime.internal.checkpoint.StoreFiles;
import dev.redblue.runtime.internal.checkpoint.StoreKind;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.exec.Cancellation;
import dev.redblue.runtime.internal.exec.Pass;
import dev.redblue.runtime.internal.exec.Workspace;
import dev.redblue.runtime.internal.store.SlowMemories;
import dev.redblue.runtime.internal.store.SlowMemory;
import dev.redblue.runtime.support.FileLayout;
import dev.redblue.runtime.support.WarmUp;
import dev.redblue.scheduler.InputException;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs a plan within this process, with slow memory in main memory or in a file. */
final class LocalExecutor implements PlanExecutor {
  private final CompiledPlan compiled;
  private final Engine engine;
  private final Program program;
  private final PlanRequest options;
  private final Runnable releaser = this::release;
  private volatile @Nullable Workspace workspace;
  private @Nullable FileStore file;
  private boolean loaded;
  private boolean finished;

  /** Counts loads, so that a thread is told when its inputs have given way to another's. */
  private long loads;

  private final Map<Thread, Long> lastLoad = new WeakHashMap<>();

  LocalExecutor(Engine engine, CompiledPlan compiled) {
    this.engine = engine;
    this.compiled = compiled;
    program = compiled.program;
    options = compiled.options;
  }

  @Override
  public CompiledPlan compiled() {
    return compiled;
  }

  @Override
  public void load(Transfer feed, Cancellation cancellation) {
    startLoading();
    use(
        cancellation,
        memory -> {
          if (file == null) {
            memory.execute(Pass.loading(feed), cancellation);
          } else {
            file.load(memory, feed, cancellation);
          }
          return true;
        });
    loaded = true;
  }

  @Override
  public RunResult run(Cancellation cancellation) {
    if (!loaded
        && program.tasks().hasInputs()
        && (workspace == null || !workspace.holdsEveryInput())) {
      throw PlanExecutor.noInputs();
    }
    if (!loaded) {
      load((_, _, _) -> {}, cancellation);
    }
    requireOwnInputs();
    finished = false;
    RunResult result = use(cancellation, memory -> runLoaded(memory, cancellation));
    finished = true;
    return result;
  }

  private RunResult runLoaded(Workspace memory, Cancellation cancellation) {
    if (file == null) {
      return measure(memory, memory.execute(Pass.running(Pass.WHOLE), cancellation), false);
    }
    boolean resumed = file.isMidRun();
    return measure(memory, file.run(memory, cancellation), resumed);
  }

  @Override
  public void read(Transfer drain, Cancellation cancellation) {
    if (!finished) {
      throw PlanExecutor.noOutputs();
    }
    requireOwnInputs();
    use(cancellation, memory -> memory.execute(Pass.reading(drain), cancellation));
  }

  @Override
  public void transferResidents(Pass pass, int[] nodes, Cancellation cancellation) {
    if (options.checkpoints() > 0) {
      throw PlanExecutor.noResidents();
    }
    use(
        cancellation,
        !compiled.isStaged(),
        memory -> {
          memory.transferResidents(pass, nodes, cancellation);
          return true;
        });
  }

  @Override
  public RunResult run(Transfer feed, Transfer drain, Cancellation cancellation) {
    if (compiled.isStaged() || (options.storeFile() != null && !usesFiles(feed, drain))) {
      load(feed, cancellation);
      RunResult result = run(cancellation);
      try {
        read(drain, cancellation);
      } catch (RuntimeException e) {
        // To the caller it is the run that has failed, so its state must not move on.
        if (workspace != null) {
          workspace.tradeCarriedPlaces();
        }
        finished = false;
        throw e;
      }
      return result;
    }
    startLoading();
    return use(
        cancellation,
        true,
        memory ->
            measure(
                memory,
                memory.execute(new Pass(feed, Pass.WHOLE, drain, null), cancellation),
                false));
  }

  /** Only such a run passes a store file by. Any other leaves its inputs and outputs there. */
  private boolean usesFiles(Transfer feed, Transfer drain) {
    TaskTable tasks = program.tasks();
    return IntStream.range(0, tasks.userNodes())
        .filter(node -> !tasks.residence().keeps(node))
        .anyMatch(
            node ->
                (tasks.isInput(node) && isInFile(feed, node))
                    || (tasks.isOutput(node) && isInFile(drain, node)));
  }

  private static boolean isInFile(Transfer transfer, int node) {
    return transfer instanceof FileLayout layout && !layout.lines(node).isEmpty();
  }

  @Override
  public double[] timeKernels(Transfer feed, Cancellation cancellation) {
    load(feed, cancellation);
    int nodes = program.tasks().graph().nodes();
    long[] discarded = new long[nodes];
    WarmUp.start(KernelTiming.PATIENCE, engine.pool.threads(program.shades().size()))
        .settle(() -> WarmUp.repeat(KernelTiming.ROUND, () -> timeOnce(discarded, cancellation)));
    return KernelTiming.medians(nodes, nanos -> timeOnce(nanos, cancellation));
  }

  private void timeOnce(long[] nodeNanos, Cancellation cancellation) {
    cancellation.restart();
    use(
        cancellation,
        memory -> memory.execute(new Pass(null, Pass.WHOLE, null, nodeNanos), cancellation));
  }

  private void startLoading() {
    loaded = false;
    finished = false;
    lastLoad.put(Thread.currentThread(), ++loads);
  }

  private void requireOwnInputs() {
    if (lastLoad.getOrDefault(Thread.currentThread(), loads) != loads) {
      throw new IllegalStateException(
          "another thread has given the plan its inputs since this one did;"
              + " threads that share a plan must pass their inputs to run");
    }
  }

  private RunResult measure(Workspace memory, long nanos, boolean resumed) {
    RunResult.Shade[] shades = new RunResult.Shade[memory.counters().size()];
    for (int shade = 0; shade < shades.length; shade++) {
      shades[shade] = RunResult.Shade.of(memory.counters().get(shade));
    }
    RunResult result =
        new RunResult(
            nanos / 1e9,
            List.of(shades),
            compiled.strategy,
            resumed,
            memory.diskReadBytes(),
            memory.diskWrittenBytes(),
            0);
    engine.settings.metrics().accept(result);
    return result;
  }

  @Override
  public double progress() {
    Workspace memory = workspace;
    return memory == null ? 0 : memory.progress();
  }

  private <T> T use(Cancellation cancellation, Function<Workspace, T> work) {
    return use(cancellation, false, work);
  }

  private <T> T use(Cancellation cancellation, boolean endToEnd, Function<Workspace, T> work) {
    Workspace memory = workspace;
    if (memory == null) {
      memory = allocate(endToEnd);
      workspace = memory;
      cancellation.restart();
    }
    try {
      return work.apply(memory);
    } finally {
      if (memory.isOccupied()) {
        // A kernel that would not stop keeps this memory, and the next run gets its own.
        release();
      }
    }
  }

  private Workspace allocate(boolean endToEnd) {
    if (engine.simulated != null) {
      throw new InputException("a plan for a simulated machine cannot run");
    }
    MemoryCheck.require(program, options.storeFile() != null, compiled.disk);
    engine.holders.add(releaser);
    try {
      SlowMemory store;
      if (options.storeFile() == null) {
        store = SlowMemories.create(engine.settings.store(), program.slow().doubles());
      } else {
        file =
            new FileStore(
                new StoreFiles(options.storeFile()),
                program,
                compiled.checkpoints,
                options.checkpoints() > 0,
                engine.settings.log());
        store =
            file.open(
                compiled.disk == null
                    ? new StoreKind.Chronicle(program.slow().doubles())
                    : compiled.disk.store(program, endToEnd, engine.settings.disk()),
                options.resume(),
                plan -> compiled.asFile().writeBesideStore(plan, program.tasks()));
      }
      Workspace memory = new Workspace(program, store, engine.pool, options.tracing());
      if (compiled.mayBeBrief()) {
        memory.allowBriefRuns();
      }
      return memory;
    } catch (OutOfMemoryError e) {
      release();
      throw MemoryCheck.shortage(program, "that much is not free", e);
    } catch (RuntimeException e) {
      release();
      throw e;
    }
  }

  @Override
  public void release() {
    loaded = false;
    finished = false;
    engine.holders.remove(releaser);
    if (workspace != null) {
      workspace.close();
      workspace = null;
    }
    if (file != null) {
      file.close();
      file = null;
    }
  }
}
