package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.checkpoint.ClusterCheckpoints;
import dev.redblue.runtime.internal.cluster.MessageSchedule;
import dev.redblue.runtime.internal.cluster.ProcessMemory;
import dev.redblue.runtime.internal.cluster.SharedFiles;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.exec.Cancellation;
import dev.redblue.runtime.internal.exec.Pass;
import dev.redblue.runtime.internal.exec.Workspace;
import dev.redblue.runtime.support.Cluster;
import dev.redblue.runtime.support.Collectives;
import dev.redblue.runtime.support.WarmUp;
import dev.redblue.scheduler.InputException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs this process's part of a plan. Every call is one of all processes, and gives each the same.
 */
final class ClusterExecutor implements PlanExecutor {
  private final Engine engine;
  private final Cluster cluster;
  private final CompiledPlan compiled;
  private final ClusterPlan plan;
  private final Program program;
  private final TaskTable tasks;
  private final Runnable releaser = this::release;
  private final @Nullable ClusterCheckpoints checkpoints;

  /** Tells this plan's calls from those of another. */
  private final String name;

  private volatile @Nullable ProcessMemory memory;
  private boolean lacksResidents = true;
  private boolean loaded;
  private boolean finished;
  private boolean resumes;
  private int firstStretch;

  ClusterExecutor(Engine engine, CompiledPlan compiled, ClusterPlan plan, byte[] description) {
    this.engine = engine;
    this.compiled = compiled;
    this.plan = plan;
    cluster = Objects.requireNonNull(engine.cluster);
    program = compiled.program;
    tasks = program.tasks();
    name = "plan %08x".formatted(Arrays.hashCode(description));
    Path file = compiled.options.storeFile();
    checkpoints =
        file == null
            ? null
            : new ClusterCheckpoints(
                file, description, cluster.process(), program, compiled.checkpoints);
    resumes = compiled.options.resume();
  }

  @Override
  public CompiledPlan compiled() {
    return compiled;
  }

  /** A time limit counts from when all processes are there, and have their memory. */
  private <T> T call(
      String what, Cancellation cancellation, BiFunction<Collectives, ProcessMemory, T> work) {
    AtomicBoolean started = new AtomicBoolean();
    return cluster.call(
        what + " " + name,
        () -> {
          if (!started.get()) {
            cancellation.restart();
          }
          cancellation.check();
        },
        all -> {
          ProcessMemory own = memory == null ? allocate(all) : memory;
          started.set(true);
          cancellation.restart();
          return work.apply(all, own);
        });
  }

  private ProcessMemory allocate(Collectives all) {
    MemoryCheck.requireShare(plan.neededBytes(), cluster.process());
    engine.holders.add(releaser);
    ProcessMemory own =
        new ProcessMemory(cluster, plan.schedule(), engine.pool, compiled.options.tracing());
    memory = own;
    if (checkpoints != null) {
      checkpoints.lock();
    }
    all.barrier();
    return own;
  }

  private int[] select(IntPredicate wanted) {
    return IntStream.range(0, tasks.userNodes()).filter(wanted).toArray();
  }

  private int[] outputs() {
    return select(node -> tasks.isOutput(node) && !tasks.residence().keeps(node));
  }

  private void stage(
      ProcessMemory own, Transfer feed, BitSet bypassing, Cancellation cancellation) {
    loaded = false;
    finished = false;
    int[] inputs =
        select(
            node ->
                tasks.isInput(node)
                    && !bypassing.get(node)
                    && (lacksResidents || !tasks.residence().keeps(node)));
    own.transfer(Pass.loading(feed), inputs, cancellation);
    lacksResidents = false;
  }

  @Override
  public void load(Transfer feed, Cancellation cancellation) {
    Optional<String> refusal =
        call(
            "loading the inputs of",
            cancellation,
            (all, own) -> {
              stage(own, feed, new BitSet(), cancellation);
              all.barrier();
              return checkpoints != null && resumes
                  ? restore(all, own, checkpoints)
                  : Optional.empty();
            });
    if (refusal.isPresent()) {
      throw new InputException(refusal.get());
    }
    firstStretch = resumes ? firstStretch : 0;
    resumes = false;
    loaded = true;
  }

  private Optional<String> restore(Collectives all, ProcessMemory own, ClusterCheckpoints stored) {
    ClusterCheckpoints.Restored restored = stored.restore(all, own);
    firstStretch = restored.stretch();
    if (restored.refusal().isEmpty() && cluster.process() == 0) {
      engine.settings.log().accept(stored.describe(firstStretch));
    }
    return restored.refusal();
  }

  @Override
  public RunResult run(Cancellation cancellation) {
    if (!loaded) {
      if (select(node -> tasks.isInput(node) && (lacksResidents || !tasks.residence().keeps(node)))
              .length
          > 0) {
        throw PlanExecutor.noInputs();
      }
      load((_, _, _) -> {}, cancellation);
    }
    finished = false;
    RunResult result =
        call(
            "running",
            cancellation,
            (all, own) -> {
              boolean resumed = firstStretch > 0;
              long nanos =
                  checkpoints == null
                      ? own.run(all, plan.schedule(), Pass.running(Pass.WHOLE), cancellation)
                      : runWithCheckpoints(all, own, checkpoints, cancellation);
              return finish(all, own, nanos, resumed, plan.schedule().bytes());
            });
    finished = true;
    return result;
  }

  private long runWithCheckpoints(
      Collectives all, ProcessMemory own, ClusterCheckpoints stored, Cancellation cancellation) {
    int first = firstStretch;
    firstStretch = 0;
    if (first == 0) {
      stored.begin(all, own);
    }
    long nanos = 0;
    for (int stretch = first; stretch < program.stretches(); stretch++) {
      nanos += own.run(all, plan.schedule(), Pass.running(stretch), cancellation);
      stored.write(all, own, stretch + 1);
    }
    return nanos;
  }

  @Override
  public RunResult run(Transfer feed, Transfer drain, Cancellation cancellation) {
    if (checkpoints != null) {
      load(feed, cancellation);
      RunResult result = run(cancellation);
      read(drain, cancellation);
      return result;
    }
    return call(
        "running from end to end",
        cancellation,
        (all, own) -> {
          long start = System.nanoTime();
          int[] outputs = outputs();
          SharedFiles files = SharedFiles.agree(all, drain, outputs);
          BitSet bypassing = (BitSet) program.bypassing().clone();
          Arrays.stream(outputs).filter(node -> !files.nodes().get(node)).forEach(bypassing::clear);
          MessageSchedule schedule = plan.schedule(bypassing);
          stage(own, feed, bypassing, cancellation);
          own.run(all, schedule, new Pass(feed, Pass.WHOLE, drain, null), cancellation);
          int[] stored = Arrays.stream(outputs).filter(node -> !bypassing.get(node)).toArray();
          long sent = own.drain(all, stored, drain, files, cancellation);
          return finish(all, own, System.nanoTime() - start, false, schedule.bytes() + sent);
        });
  }

  /** Moves the state on, and gives each process the counters of all. */
  private RunResult finish(
      Collectives all, ProcessMemory own, long nanos, boolean resumed, long sent) {
    own.workspace().ifPresent(Workspace::tradeCarriedPlaces);
    List<RunResult.Shade> local =
        own.workspace().stream()
            .flatMap(each -> each.counters().stream())
            .map(RunResult.Shade::of)
            .toList();
    ByteBuffer out =
        ByteBuffer.allocate(Long.BYTES + local.stream().mapToInt(RunResult.Shade::bytes).sum())
            .putLong(nanos);
    local.forEach(shade -> shade.write(out));
    List<RunResult.Shade> shades = new ArrayList<>();
    long longest = 0;
    for (byte[] bytes : all.allGather(out.array())) {
      ByteBuffer in = ByteBuffer.wrap(bytes);
      longest = Math.max(longest, in.getLong());
      while (in.hasRemaining()) {
        shades.add(RunResult.Shade.read(in));
      }
    }
    RunResult result =
        new RunResult(longest / 1e9, List.copyOf(shades), compiled.strategy, resumed, 0, 0, sent);
    engine.settings.metrics().accept(result);
    return result;
  }

  @Override
  public void read(Transfer drain, Cancellation cancellation) {
    if (!finished) {
      throw PlanExecutor.noOutputs();
    }
    read("reading the outputs of", outputs(), drain, cancellation);
  }

  private void read(String what, int[] nodes, Transfer drain, Cancellation cancellation) {
    call(
        what,
        cancellation,
        (all, own) ->
            own.drain(all, nodes, drain, SharedFiles.agree(all, drain, nodes), cancellation));
  }

  @Override
  public void transferResidents(Pass pass, int[] nodes, Cancellation cancellation) {
    int[] residents = tasks.residence().inputs().stream().toArray();
    int[] sorted = Arrays.stream(nodes).sorted().toArray();
    String what = "%d residents (%x) of".formatted(nodes.length, Arrays.hashCode(sorted));
    Transfer drain = pass.drain();
    if (checkpoints != null) {
      throw PlanExecutor.noResidents();
    } else if (drain == null) {
      call(
          "loading " + what,
          cancellation,
          (all, own) -> {
            own.transfer(pass, lacksResidents ? residents : sorted, cancellation);
            return all.max(0);
          });
      lacksResidents = false;
    } else if (lacksResidents && residents.length > 0) {
      throw PlanExecutor.noInputs();
    } else {
      read("reading " + what, sorted, drain, cancellation);
    }
  }

  @Override
  public double[] timeKernels(Transfer feed, Cancellation cancellation) {
    load(feed, cancellation);
    int nodes = tasks.graph().nodes();
    return call(
        "calibrating",
        cancellation,
        (all, own) -> {
          Consumer<long[]> run =
              nanos -> {
                cancellation.restart();
                own.run(
                    all, plan.schedule(), new Pass(null, Pass.WHOLE, null, nanos), cancellation);
              };
          WarmUp warmUp = WarmUp.start(KernelTiming.PATIENCE);
          long[] discarded = new long[nodes];
          for (boolean steady = false; !steady; ) {
            warmUp.beginRound();
            long start = System.nanoTime();
            int runs = 0;
            do {
              run.accept(discarded);
              runs++;
            } while (all.max(System.nanoTime() - start) < KernelTiming.ROUND.toNanos());
            steady =
                all.max(warmUp.endRound((System.nanoTime() - start) / 1e9 / runs) ? 0 : 1) == 0;
          }
          long[][] each =
              all.allGather(
                  Arrays.stream(KernelTiming.medians(nodes, run))
                      .mapToLong(s -> Math.round(s * 1e9))
                      .toArray());
          return IntStream.range(0, nodes)
              .mapToDouble(
                  node ->
                      Arrays.stream(each).mapToLong(times -> times[node]).max().orElseThrow() / 1e9)
              .toArray();
        });
  }

  @Override
  public double progress() {
    ProcessMemory own = memory;
    return own == null ? 0 : own.workspace().map(Workspace::progress).orElse(0.0);
  }

  @Override
  public void release() {
    loaded = false;
    finished = false;
    lacksResidents = true;
    engine.holders.remove(releaser);
    ProcessMemory own = memory;
    memory = null;
    if (own != null) {
      own.close();
    }
    if (checkpoints != null) {
      checkpoints.close();
    }
  }
}
