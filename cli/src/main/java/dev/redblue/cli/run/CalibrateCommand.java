package dev.redblue.cli.run;

import static dev.redblue.array.Functions.irfft;
import static dev.redblue.array.Functions.rfft;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayPlan;
import dev.redblue.array.ArrayProgram;
import dev.redblue.array.ElementType;
import dev.redblue.cli.Interrupts;
import dev.redblue.cli.Output;
import dev.redblue.cli.Subcommand;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.Calibration;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.support.Haste;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures the machine afresh. */
@Command(
    name = "calibrate",
    description = "Time moves, the barrier and the kernels, and write the machine profile.",
    footer = {"", "Example:", "  redblue calibrate"})
public final class CalibrateCommand implements Subcommand {
  /** Of the time limit, what the moves may take. */
  private static final double SHARE_OF_MOVES = 0.6;

  private static final int SPARSE_ROWS = 1 << 14;
  private static final int ENTRIES_PER_ROW = 8;
  private static final int RIGHT_HAND_SIDES = 8;
  private static final int STEPS = 64;
  private static final int PROGRAM_SIDE = 512;

  /** The default leaves a slow or busy machine time to end within 30 s. */
  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      description = "Begin nothing after this long (default: 24s).")
  Duration timeLimit = Duration.ofMillis(Haste.of(24_000));

  @Mixin RuntimeOptions machine;
  @Mixin Output output;

  private final CalibrationTables tables = new CalibrationTables();
  private boolean underLoad;

  private record Step(String name, Runnable work) {}

  /** Made by picocli. */
  public CalibrateCommand() {}

  @Override
  public Integer call() {
    long start = System.nanoTime();
    List<String> skipped = new ArrayList<>();
    try (RedBlue runtime = RedBlue.open(machine.settings(Store.CHRONICLE, output));
        Interrupts.Scope _ = Interrupts.interruptThisThread()) {
      double limit = (double) timeLimit.toMillis() / 1e3;
      Calibration moves;
      try {
        moves =
            runtime.calibrate(
                share -> {
                  output.progress("timing moves: %.0f%%".formatted(100 * share));
                  if (share < 1 && Stopwatch.since(start) > SHARE_OF_MOVES * limit) {
                    throw new CancellationException();
                  }
                });
      } catch (CancellationException _) {
        skipped.add("some moves");
        moves = runtime.calibration();
      }
      underLoad = moves.underLoad();
      tables.addMoves(moves.times());
      List<Step> steps = steps(runtime);
      for (int i = 0; i < steps.size(); i++) {
        Step step = steps.get(i);
        if (Stopwatch.since(start) < limit) {
          output.progress("timing kernels, %d of %d: %s".formatted(i + 1, steps.size(), step.name));
          step.work.run();
        } else {
          skipped.add(step.name);
        }
      }
    }
    if (underLoad) {
      output.note("the machine was under load: calibrate again when it is idle");
    }
    if (!skipped.isEmpty()) {
      output.note("left to the first run that needs them: " + String.join("; ", skipped));
    }
    tables.print(output, machine.profile(), Stopwatch.since(start), underLoad, skipped);
    return OK;
  }

  private List<Step> steps(RedBlue runtime) {
    List<Step> steps = new ArrayList<>();
    PlanOptions open = PlanOptions.defaults();
    OptionalInt anyTile = OptionalInt.empty();
    // Planned as run does, so that the profile gets all that such a run asks of it.
    steps.add(
        workload(
            Workloads.product(1024, 1024, 1024),
            w -> Workloads.fastest(runtime, w, open, anyTile)));
    for (int size = 0; size < 3; size++) {
      steps.add(tiles(runtime, "matmul", 64 << size, t -> Workloads.product(t, 2 * t, t)));
      steps.add(tiles(runtime, "cholesky", 64 << size, t -> Workloads.cholesky(2 * t)));
      steps.add(tiles(runtime, "fft", 8 << size, _ -> Workloads.fft(1, 1 << 16, false)));
      steps.add(tiles(runtime, "stencil", 64 << size, t -> Workloads.stencil(t, t, 8)));
      steps.add(tiles(runtime, "trisolve", 128 << size, t -> sparse(2 * t)));
    }
    for (Workload workload :
        List.of(
            Workloads.product(2048, 2048, 2048),
            Workloads.fft(1, 1 << 20, false),
            Workloads.cholesky(1024),
            Workloads.stencil(1024, 1024, STEPS),
            sparse(SPARSE_ROWS))) {
      steps.add(
          workload(
              workload,
              w -> Workloads.likeliest(runtime, w, open.withShades(runtime.shades()), anyTile)));
    }
    for (ElementType type : List.of(ElementType.FLOAT32, ElementType.FLOAT64)) {
      steps.add(program(runtime, "product", type, x -> x.matmul(x).plus(x.transposed().matmul(x))));
      steps.add(program(runtime, "real transforms", type, x -> irfft(rfft(x).times(0.5))));
      steps.add(program(runtime, "reductions", type, x -> x.minus(x.max(1, true)).sum(0).sum()));
    }
    return steps;
  }

  /** An array program of one square matrix. */
  private Step program(RedBlue runtime, String what, ElementType type, UnaryOperator<Array> body) {
    String name = "%s of %d x %2$d in %s".formatted(what, PROGRAM_SIDE, type);
    return new Step(
        name,
        () -> {
          ArrayProgram program = new ArrayProgram();
          Array result = body.apply(program.input("x", type, PROGRAM_SIDE, PROGRAM_SIDE));
          PlanOptions all = PlanOptions.defaults().withShades(runtime.shades());
          try (ArrayPlan plan = program.plan(runtime, all, result)) {
            addToTables(name, plan.plan());
          }
        });
  }

  private void addToTables(String name, Plan plan) {
    underLoad |= plan.prediction().underLoad();
    tables.addWorkload(name, plan.prediction());
  }

  private static Workload sparse(int rows) {
    return Workloads.randomTrisolve(rows, ENTRIES_PER_ROW, 0, RIGHT_HAND_SIDES);
  }

  private Step workload(Workload workload, Function<Workload, WorkloadPlan> planner) {
    return new Step(
        workload.describe(),
        () -> {
          try (Plan plan = planner.apply(workload).plan()) {
            addToTables(workload.describe(), plan);
          }
        });
  }

  /** Planning a problem of a few tiles times its kernels; they are what is new in the profile. */
  private Step tiles(RedBlue runtime, String name, int tile, IntFunction<Workload> problem) {
    return new Step(
        name + " at tile " + tile,
        () -> {
          List<Calibration.Time> before = runtime.calibration().times();
          PlanOptions alone = PlanOptions.defaults().withShades(1);
          Workloads.likeliest(runtime, problem.apply(tile), alone, OptionalInt.of(tile))
              .plan()
              .close();
          List<Calibration.Time> fresh = new ArrayList<>(runtime.calibration().times());
          fresh.removeAll(before);
          tables.addKernels(name, tile, fresh);
        });
  }
}
