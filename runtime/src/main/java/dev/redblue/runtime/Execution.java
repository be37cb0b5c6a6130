package dev.redblue.runtime;

import dev.redblue.runtime.internal.checkpoint.FileStore;
import dev.redblue.runtime.internal.checkpoint.StoreFiles;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.exec.Pass;
import dev.redblue.runtime.internal.exec.Stop;
import dev.redblue.runtime.internal.exec.Workspace;
import dev.redblue.runtime.internal.predict.Timing;
import dev.redblue.runtime.internal.store.SlowMemory;
import dev.redblue.scheduler.InputException;
import java.util.Arrays;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A plan's memory, taken at first use, and what is in it. Only for use in the engine's turn. */
final class Execution {
  private static final long WARM_UP_NANOS = 400_000_000;
  private static final int MOST_WARM_UPS = 20_000;
  private static final int TIMED_RUNS = 5;

  final Blueprint blueprint;
  private final Engine engine;
  private final Program program;
  private final PlanOptions options;
  private @Nullable Workspace workspace;
  private @Nullable FileStore file;
  private boolean loaded;
  private boolean finished;

  /** Counts loads, so that a thread is told when its inputs have given way to another's. */
  private long loads;

  private final Map<Thread, Long> lastLoad = new WeakHashMap<>();

  Execution(Engine engine, Blueprint blueprint) {
    this.engine = engine;
    this.blueprint = blueprint;
    program = blueprint.program;
    options = blueprint.options;
  }

  void load(Transfer feed, Stop stop) {
    startLoading();
    use(
        stop,
        memory -> {
          if (file == null) {
            memory.execute(Pass.loading(feed), stop);
          } else {
            file.load(memory, feed, stop);
          }
          return true;
        });
    loaded = true;
  }

  Measurement run(Stop stop) {
    if (!loaded && program.tasks().hasInputs()) {
      throw new IllegalStateException("the plan has no inputs yet: load them first");
    }
    if (!loaded) {
      load((_, _, _) -> {}, stop);
    }
    requireOwnInputs();
    finished = false;
    Measurement measurement =
        use(
            stop,
            memory ->
                measure(
                    memory,
                    file == null
                        ? memory.execute(Pass.running(Pass.WHOLE), stop)
                        : file.run(memory, stop)));
    finished = true;
    return measurement;
  }

  void read(Transfer drain, Stop stop) {
    if (!finished) {
      throw new IllegalStateException("the plan has no outputs to read: run it first");
    }
    requireOwnInputs();
    use(stop, memory -> memory.execute(Pass.reading(drain), stop));
  }

  void transferResidents(Pass pass, int[] nodes, Stop stop) {
    if (options.checkpoints > 0) {
      throw new InputException("a plan with checkpoints takes all of its inputs at once");
    }
    use(
        stop,
        memory -> {
          memory.transferResidents(pass, nodes, stop);
          return true;
        });
  }

  Measurement run(Transfer feed, Transfer drain, Stop stop) {
    if (options.storeFile != null) {
      load(feed, stop);
      Measurement measurement = run(stop);
      read(drain, stop);
      return measurement;
    }
    startLoading();
    return use(
        stop,
        memory -> measure(memory, memory.execute(new Pass(feed, Pass.WHOLE, drain, null), stop)));
  }

  /** Runs until the JIT has had its chance, then takes each kernel's median time. */
  double[] timeKernels(Transfer feed, Stop stop) {
    load(feed, stop);
    int nodes = program.tasks().graph().nodes();
    long[][] nanos = new long[TIMED_RUNS][nodes];
    long start = System.nanoTime();
    for (int run = 0; run < MOST_WARM_UPS && System.nanoTime() - start < WARM_UP_NANOS; run++) {
      timeOnce(nanos[0], stop);
    }
    for (long[] run : nanos) {
      timeOnce(run, stop);
    }
    double[] seconds = new double[nodes];
    Arrays.setAll(
        seconds,
        node ->
            Timing.of(Arrays.stream(nanos).mapToDouble(n -> n[node] / 1e9).toArray(), false)
                .seconds());
    return seconds;
  }

  private void timeOnce(long[] nodeNanos, Stop stop) {
    stop.restart();
    use(stop, memory -> memory.execute(new Pass(null, Pass.WHOLE, null, nodeNanos), stop));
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

  private Measurement measure(Workspace memory, long nanos) {
    Measurement measurement = new Measurement(nanos, memory.tallies());
    if (engine.settings.registry != null) {
      new Meters(engine.settings.registry).add(measurement);
    }
    return measurement;
  }

  private <T> T use(Stop stop, Function<Workspace, T> work) {
    Workspace memory = workspace;
    if (memory == null) {
      memory = allocate();
      workspace = memory;
      stop.restart();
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

  private Workspace allocate() {
    Room.require(program, options.storeFile != null);
    engine.holders.add(this);
    try {
      SlowMemory store;
      if (options.storeFile == null) {
        store = SlowMemory.create(engine.settings.store, program.slow().doubles());
      } else {
        file =
            new FileStore(
                new StoreFiles(options.storeFile),
                program,
                blueprint.checkpoints,
                options.checkpoints > 0,
                engine.settings.log);
        store =
            file.open(
                options.resume, plan -> blueprint.asFile().writeBesideStore(plan, program.tasks()));
      }
      return new Workspace(program, store, engine.crew, options.tracing);
    } catch (OutOfMemoryError e) {
      release();
      throw Room.shortage(program, "that much is not free", e);
    } catch (RuntimeException e) {
      release();
      throw e;
    }
  }

  void release() {
    loaded = false;
    finished = false;
    engine.holders.remove(this);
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
