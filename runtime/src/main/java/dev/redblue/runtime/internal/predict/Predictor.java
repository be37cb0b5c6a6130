package dev.redblue.runtime.internal.predict;

import static dev.redblue.runtime.internal.exec.WorkerCounters.PHASES;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.cluster.MessageSchedule;
import dev.redblue.runtime.internal.cluster.NetworkCosts;
import dev.redblue.runtime.internal.compile.Opcode;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.disk.DiskTimeline;
import dev.redblue.runtime.internal.exec.Workspace;
import dev.redblue.runtime.internal.store.ChronicleLayout;
import dev.redblue.runtime.support.Lines;
import dev.redblue.runtime.support.SampleArrays;
import dev.redblue.scheduler.Graph;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** Says how long things will take for one graph on one number of shades, from the profile alone. */
public final class Predictor {
  /** Above this, timing a shade alone would not change the prediction enough to be worth it. */
  private static final double FULL_OVERLAP = 0.85;

  private static final int LONG_REQUEST = 1 << 20;

  private final Calibrator calibrator;
  private final TaskTable tasks;
  private final Hardware hardware;
  private final OperationTimes.Times together;
  private final OperationTimes.Times alone;
  private final @Nullable DiskTimes disk;

  /**
   * What a plan runs on.
   *
   * @param store the kind of slow memory
   * @param shades k
   * @param cpus the CPUs that the process may use
   * @param cacheBytes a core's private cache
   * @param probeBytes what a probe may take for each shade
   * @param distances the scale on which to probe
   * @param disk the folder of a store on a disk
   */
  public record Hardware(
      Store store,
      int shades,
      int cpus,
      long cacheBytes,
      long probeBytes,
      DistanceScale distances,
      @Nullable Path disk) {}

  /**
   * A predicted run.
   *
   * @param seconds from start to end
   * @param totals each shade's seconds by phase
   * @param trace each shade's seconds by superstep and phase, if asked for
   */
  public record PredictedRun(double seconds, double[][] totals, double[][] trace) {
    /** All shades' time in a phase. */
    public double seconds(Phase phase) {
      return Arrays.stream(totals).mapToDouble(shade -> shade[phase.ordinal()]).sum();
    }
  }

  /** Kernels without a family take the seconds in {@code timed}, or else a guess. */
  public Predictor(
      Calibrator calibrator, TaskTable tasks, double @Nullable [] timed, Hardware hardware) {
    this.calibrator = calibrator;
    this.tasks = tasks;
    this.hardware = hardware;
    KernelClasses classes = KernelClasses.of(tasks);
    together = times(classes, timed, hardware.shades);
    alone = times(classes, timed, 1);
    disk = hardware.disk == null ? null : new DiskTimes(calibrator, hardware.disk);
  }

  private OperationTimes.Times times(KernelClasses classes, double @Nullable [] timed, int shades) {
    return new OperationTimes.Times(
        new MoveTimes(calibrator, hardware.store, shades, hardware.distances),
        new KernelTimes(calibrator, tasks, classes, timed, shades, hardware.distances));
  }

  /** The seconds of a node's kernel on values in the cache. */
  public double kernelSeconds(int node) {
    return together.kernels().seconds(node, 0);
  }

  /** Measures g and L, before any strategy: for a mean value, in a store that holds the ends. */
  public MeasuredCosts costs() {
    Graph graph = tasks.graph();
    double seconds = 0;
    double uncertainty = 0;
    long endLines = 0;
    double allLines = 0;
    boolean guessed = false;
    for (int node = 0; node < graph.nodes(); node++) {
      seconds += kernelSeconds(node);
      uncertainty += kernelSeconds(node) * together.kernels().spread(node);
      guessed |= together.kernels().isGuessed(node);
      endLines += tasks.isInput(node) || tasks.isOutput(node) ? graph.size(node) : 0;
      allLines += graph.size(node);
    }
    boolean works = seconds > 0 && graph.totalWork() > 0;
    double unit = works ? seconds / graph.totalWork() : TypicalTimes.GUESSED_WORK;
    double unitSpread = works ? uncertainty / seconds : 0;
    long lines = Math.max(1, Math.round(allLines / Math.max(1, graph.nodes())));
    long bytes = lines * Lines.BYTES;
    double level = hardware.distances.level(endLines * Lines.BYTES / hardware.shades);
    MoveTimes moves = together.moves();
    double move =
        (moves.move(Opcode.LOAD, bytes, level) + moves.move(Opcode.SAVE, bytes, level)) / 2;
    if (hardware.shades > 1 && endLines * Lines.BYTES <= hardware.cacheBytes) {
      // With so little to read and write, what moves is on its way from core to core.
      move = Math.max(move, moves.handOver(bytes, false));
    }
    double moveSpread = moves.spread(Opcode.LOAD, bytes, level);
    if (disk != null) {
      // All shades share it, and their values travel together.
      double both =
          disk.clock().seconds(false, LONG_REQUEST, 1)
              + disk.clock().seconds(true, LONG_REQUEST, 1);
      move += hardware.shades * both / 2 * (double) bytes / LONG_REQUEST;
      moveSpread = disk.spread();
    }
    Price barrier = calibrator.barrier(hardware.shades);
    return new MeasuredCosts(
        unit,
        move / lines / unit,
        Math.hypot(unitSpread, moveSpread),
        barrier.seconds() / unit,
        Math.hypot(unitSpread, barrier.spread()),
        guessed);
  }

  /** Predicts a warm run: one that finds the caches as the run before it left them. */
  public PredictedRun predict(Program program, boolean tracing, boolean mayBeBrief) {
    return predict(program, tracing, mayBeBrief, null);
  }

  /** The seconds of such a run from the caller's arrays to the caller's arrays. */
  public double endToEnd(Program program, boolean mayBeBrief, @Nullable SampleArrays samples) {
    TransferTimes transfers =
        new TransferTimes(calibrator, program, together.moves(), hardware, samples);
    double staging = (transfers.staging(true) + transfers.staging(false)) / hardware.shades;
    return staging + predict(program, false, mayBeBrief, transfers).seconds;
  }

  /**
   * What the feed and the drain add to a run on a cluster, in which every process drains every
   * output on one thread.
   */
  public double transfers(Program program, NetworkCosts network, @Nullable SampleArrays samples) {
    TransferTimes transfers =
        new TransferTimes(calibrator, program, together.moves(), hardware, samples);
    double feeding = transfers.staging(true);
    double draining = 0;
    for (int node = 0; node < tasks.userNodes(); node++) {
      double bytes = (double) tasks.lengths()[node] * Double.BYTES;
      if (tasks.isOutput(node) && !tasks.residence().keeps(node)) {
        draining +=
            transfers.seconds(Opcode.SAVE, node)
                + bytes * (network.secondsPerByte() + 2 * copySecondsPerByte());
      }
    }
    for (Program.Shade shade : program.shades()) {
      int[] code = shade.code();
      for (int at = 0; at < code.length; at += Opcode.length(code, at)) {
        if (code[at] == Opcode.LOAD && transfers.bypasses(Opcode.LOAD, code[at + 1])) {
          double copy = copySecondsPerByte() * tasks.lengths()[code[at + 1]] * Double.BYTES;
          feeding += Math.max(0, transfers.seconds(Opcode.LOAD, code[at + 1]) - copy);
        }
      }
    }
    return feeding / program.shades().size() + draining;
  }

  private PredictedRun predict(
      Program program, boolean tracing, boolean mayBeBrief, @Nullable TransferTimes transfers) {
    CacheModel caches = new CacheModel(program, hardware.distances, hardware.cacheBytes);
    play(program, caches, null, transfers, false);
    Simulation run =
        play(program, caches, new OperationTimes(together, alone, 1), transfers, tracing);
    if (hardware.shades > 1 && run.overlap() < FULL_OVERLAP) {
      run =
          play(
              program,
              caches,
              new OperationTimes(together, alone, run.overlap()),
              transfers,
              tracing);
    }
    boolean brief = mayBeBrief && run.seconds() < Workspace.BRIEF_NANOS / 1e9;
    return new PredictedRun(
        run.seconds() + calibrator.dispatch(hardware.shades, brief), run.totals(), run.trace());
  }

  /**
   * Predicts a run on a disk: the same run in memory, slowed by what else the CPUs must do, and
   * with the waits for the disk.
   */
  public PredictedRun predict(Program program, boolean tracing, DiskTimeline timeline) {
    DiskTimes times = Objects.requireNonNull(disk);
    PredictedRun inMemory = predict(program, true, false);
    double packing = timeline.packedBytes() * copySecondsPerByte();
    double serving = hardware.shades < hardware.cpus ? 0 : timeline.total(times.cpu());
    double slowdown = 1 + (packing + serving) / hardware.shades / inMemory.seconds;
    double[] ends = new double[Math.max(1, program.supersteps())];
    for (double[] trace : inMemory.trace) {
      double now = 0;
      for (int cell = 0; cell < trace.length; cell++) {
        trace[cell] *= slowdown;
        now += trace[cell];
        ends[cell / PHASES] = Math.max(ends[cell / PHASES], now);
      }
    }
    double[] stalls = timeline.stalls(ends, times.clock());
    double[][] totals = new double[hardware.shades][PHASES];
    for (int shade = 0; shade < totals.length; shade++) {
      double[] trace = inMemory.trace[shade];
      for (int cell = 0; cell < trace.length; cell++) {
        trace[cell] += cell % PHASES == Phase.LOAD.ordinal() ? stalls[cell / PHASES] : 0;
        totals[shade][cell % PHASES] += trace[cell];
      }
    }
    return new PredictedRun(
        slowdown * inMemory.seconds + Arrays.stream(stalls).sum(),
        totals,
        tracing ? inMemory.trace : new double[totals.length][0]);
  }

  private double copySecondsPerByte() {
    return together.moves().move(Opcode.LOAD, LONG_REQUEST, hardware.distances.count() - 1)
        / LONG_REQUEST;
  }

  /** Predicts a run on a cluster whose processes have so many CPUs each, and are like this one. */
  public PredictedRun predict(
      MessageSchedule schedule, NetworkCosts network, List<Double> cpus, boolean tracing) {
    List<PredictedRun> runs =
        schedule.programs().map(program -> predict(program, true, false)).toList();
    double timedOn = Math.min(hardware.shades, hardware.cpus);
    // Idle processes leave their CPUs to the others.
    double[] slowdowns =
        cpus.stream()
            .mapToDouble(own -> runs.size() == 1 ? 1 : Math.max(1, timedOn / own))
            .toArray();
    return ClusterPredictor.predict(
        runs, slowdowns, schedule, network, copySecondsPerByte(), tracing);
  }

  private Simulation play(
      Program program,
      CacheModel caches,
      @Nullable OperationTimes prices,
      @Nullable TransferTimes transfers,
      boolean tracing) {
    long page =
        hardware.store == Store.CHRONICLE ? ChronicleLayout.page(program.slow().doubles()) : 0;
    DoubleSupplier wake = () -> calibrator.wake(hardware.shades);
    return new Simulation(
        program,
        shade -> new ShadeModel(program, shade, caches, page, prices, transfers),
        prices == null
            ? Simulation.Delays.NONE
            : new Simulation.Delays(prices.clock(), prices.barrier(), skew(program), wake),
        tracing);
  }

  /** Moves within the private caches do not meet, and are not worth a probe. */
  private double skew(Program program) {
    boolean contends = hardware.shades > 1 && program.slowBytes() > hardware.cacheBytes;
    return contends ? together.moves().skew() : 0;
  }

  /** Times the barrier and every kind of move, and reports its progress from 0 to 1. */
  public static void survey(Calibrator calibrator, Hardware hardware, DoubleConsumer progress) {
    MoveTimes moves =
        new MoveTimes(calibrator, hardware.store, hardware.shades, hardware.distances);
    moves.barrier();
    calibrator.dispatch(hardware.shades, false);
    calibrator.dispatch(hardware.shades, true);
    for (int size = 0; size < MoveTimes.SIZES.length; size++) {
      for (int level = hardware.distances.count() - 1; level >= 0; level--) {
        moves.timing(Opcode.LOAD, size, level);
        moves.timing(Opcode.SAVE, size, level);
      }
      if (hardware.shades > 1) {
        moves.handOver(MoveTimes.SIZES[size], false);
        moves.exchange(Opcode.LOAD, MoveTimes.SIZES[size]);
        moves.exchange(Opcode.SAVE, MoveTimes.SIZES[size]);
      }
      progress.accept((size + 1.0) / MoveTimes.SIZES.length);
    }
    if (hardware.store == Store.CHRONICLE) {
      moves.pageTurn();
    }
    if (hardware.shades > 1) {
      calibrator.wake(hardware.shades);
      moves.skew();
    }
  }
}
