package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.internal.cluster.NetworkCosts;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.exec.Cancellation;
import dev.redblue.runtime.internal.predict.Calibrator;
import dev.redblue.runtime.internal.predict.MeasuredCosts;
import dev.redblue.runtime.internal.predict.Pace;
import dev.redblue.runtime.internal.predict.Predictor;
import dev.redblue.runtime.internal.predict.SimulatedMachine;
import dev.redblue.runtime.internal.predict.SimulatedTimes;
import dev.redblue.runtime.support.SampleArrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Predicts one compiled plan, in the way that suits where it runs. Any thread may use it. */
public final class Forecaster {
  // The model's own error, as a standard deviation of its logarithm.
  private static final double DOUBT_IN_MEMORY = 0.14;
  private static final double DOUBT_ELSEWHERE = 0.3;
  private static final double DOUBT_OF_A_GUESS = 1.5;

  private static final int MOST_AUDITS = 3;

  private final Engine engine;
  private final CompiledPlan plan;
  private final double @Nullable [] timed;
  private final @Nullable SampleArrays samples;

  /** At the profile's pace, by which candidates are compared. */
  private volatile @Nullable PlanPrediction nominal;

  private volatile @Nullable PlanPrediction present;

  /** Kernels without a family are predicted from {@code timed}, or else guessed. */
  Forecaster(
      Engine engine, CompiledPlan plan, double @Nullable [] timed, @Nullable SampleArrays samples) {
    this.engine = engine;
    this.plan = plan;
    this.timed = timed;
    this.samples = samples;
  }

  /** Predicts at the first call, for the machine's pace then. The owner may cancel it. */
  public PlanPrediction prediction(Object owner) {
    PlanPrediction known = present;
    if (known == null) {
      known =
          engine.register(
              owner, null, stop -> atPace(nominal(stop), pace(stop), plan.options.tracing(), stop));
      present = known;
    }
    return known;
  }

  /** The same with every superstep, whatever the options say of tracing. */
  public PlanPrediction tracedPrediction(Object owner) {
    PlanPrediction plain = prediction(owner);
    return plan.options.tracing()
        ? plain
        : engine.register(owner, null, stop -> atPace(plain, plain.pace(), true, stop));
  }

  /** The prediction, if it has been made. */
  public Optional<PlanPrediction> known() {
    return Optional.ofNullable(present == null ? nominal : present);
  }

  /** The machine's pace now. */
  public Pace pace(Cancellation cancellation) {
    return engine.simulated != null
        ? Pace.STEADY
        : engine.calibrate(cancellation, calibrator -> calibrator.pace(plan.shadesEach()));
  }

  /** As part of a call that is under way. */
  PlanPrediction nominal(Cancellation cancellation) {
    PlanPrediction known = nominal;
    if (known == null) {
      known = audited(cancellation);
      nominal = known;
    }
    return known;
  }

  /** Plays the plan through once more, since only some of its times follow the pace. */
  private PlanPrediction atPace(
      PlanPrediction before, Pace pace, boolean tracing, Cancellation cancellation) {
    if (engine.simulated != null) {
      return tracing == plan.options.tracing() ? before : simulate(engine.simulated, tracing);
    }
    return engine.calibrate(
        cancellation,
        calibrator -> {
          calibrator.assume(
              pace.slowestOf(plan.cluster == null ? 1 : plan.cluster.partition().active()));
          return predictWith(calibrator, tracing).at(pace, before.underLoad());
        });
  }

  private PlanPrediction audited(Cancellation cancellation) {
    boolean tracing = plan.options.tracing();
    if (engine.simulated != null) {
      return simulate(engine.simulated, tracing);
    }
    return engine.calibrate(
        cancellation,
        calibrator -> {
          // With one time healed, a prediction may come to rest on others.
          PlanPrediction prediction = predictWith(calibrator, tracing);
          for (int round = 0; round < MOST_AUDITS && calibrator.audit(); round++) {
            prediction = predictWith(calibrator, tracing);
          }
          return prediction;
        });
  }

  private PlanPrediction simulate(SimulatedMachine machine, boolean tracing) {
    SimulatedTimes times = new SimulatedTimes(machine, plan.program.tasks(), plan.shadesEach());
    ClusterPlan cluster = plan.cluster;
    Predictor.PredictedRun run =
        cluster == null
            ? times.predict(plan.strategy, tracing)
            : times.predict(plan.strategy, cluster.partition(), cluster.schedule(), tracing);
    double endToEnd = run.seconds() + times.transfers(plan.program);
    return of(
        run,
        endToEnd,
        DOUBT_ELSEWHERE,
        times.costs(),
        false,
        cluster == null ? NetworkCosts.NONE : times.network());
  }

  private PlanPrediction predictWith(Calibrator calibrator, boolean tracing) {
    Program program = plan.program;
    Predictor predictor =
        new Predictor(
            calibrator,
            program.tasks(),
            timed,
            engine.hardware(plan.options, plan.disk != null, plan.shadesEach()));
    MeasuredCosts costs = predictor.costs();
    Program direct = plan.isStaged() ? program.withBypassing(new BitSet()) : program;
    Predictor.PredictedRun run;
    double endToEnd;
    if (plan.cluster != null) {
      List<Double> cpus = Objects.requireNonNull(engine.cluster).hosts().cpus();
      run = predictor.predict(plan.cluster.schedule(), engine.network, cpus, tracing);
      BitSet inputs = (BitSet) direct.bypassing().clone();
      direct.bypassing().stream().filter(program.tasks()::isOutput).forEach(inputs::clear);
      endToEnd =
          predictor.predict(plan.cluster.schedule(inputs), engine.network, cpus, false).seconds()
              + predictor.transfers(direct.withBypassing(inputs), engine.network, samples);
    } else if (plan.disk != null) {
      boolean fromFiles = !plan.isStaged() && plan.disk.layout() != null;
      run = predictor.predict(program, tracing, plan.disk.timeline(program, fromFiles));
      endToEnd =
          fromFiles
              ? run.seconds()
              : predictor
                  .predict(
                      program, false, plan.disk.timeline(program.withBypassing(new BitSet()), true))
                  .seconds();
    } else {
      run = predictor.predict(program, tracing, plan.mayBeBrief());
      endToEnd = predictor.endToEnd(direct, plan.mayBeBrief(), samples);
    }
    boolean inMemory = plan.cluster == null && plan.options.storeFile() == null;
    return of(
        run,
        endToEnd,
        inMemory ? DOUBT_IN_MEMORY : DOUBT_ELSEWHERE,
        costs,
        calibrator.isUnderLoad(),
        engine.network);
  }

  private PlanPrediction of(
      Predictor.PredictedRun run,
      double endToEnd,
      double doubt,
      MeasuredCosts costs,
      boolean underLoad,
      NetworkCosts network) {
    return new PlanPrediction(
        run,
        endToEnd,
        costs.guessed() ? DOUBT_OF_A_GUESS : doubt,
        costs,
        plan.cost(costs.g(), costs.latency()),
        underLoad,
        network,
        Pace.STEADY);
  }
}
