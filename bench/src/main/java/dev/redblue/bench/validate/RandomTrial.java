package dev.redblue.bench.validate;

import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.Prediction;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Settings;
import dev.redblue.runtime.support.WarmUp;
import dev.redblue.scheduler.InputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Plans a random case as a user would, predicts it, and only then runs it and its rivals. */
final class RandomTrial {
  static final int TURNS = 4;
  static final Duration TURN = Duration.ofMillis(80);
  private static final Duration SHORT_TURN = Duration.ofMillis(30);
  private static final Duration LONGEST_WARM_UP = Duration.ofSeconds(2);
  private static final int RIVALS_TURNS = 5;

  private RandomTrial() {}

  static Result run(RandomCase drawn, Settings settings) {
    BiFunction<RedBlue, PlanOptions, RandomCase.Runner> planner = drawn.planner().get();
    try (RedBlue runtime = RedBlue.open(settings.withStore(drawn.store()))) {
      RandomCase.Runner chosen = planner.apply(runtime, drawn.options());
      Plan plan = chosen.plan();
      Prediction prediction = plan.prediction();
      warmUp(List.of(chosen.endToEnd()));
      double whole = median(chosen.endToEnd());
      chosen.load().run();
      warmUp(List.of(plan::run));
      List<Result.Turn> turns =
          Stream.generate(() -> new Result.Turn(turn(plan::run, TURN), Observation.of(plan.run())))
              .limit(TURNS)
              .toList();
      Configuration configuration =
          new Configuration(
              drawn.name(),
              Configuration.OWN,
              plan.shadesPerProcess(),
              Configuration.USUAL,
              drawn.store(),
              drawn.options().sync().orElseThrow());
      double regret = regret(chosen, rivals(runtime, drawn.options(), planner, plan));
      double again = median(chosen.endToEnd());
      return new Result(
          configuration,
          Forecast.of(plan),
          turns,
          new EndToEnd(
              prediction.endToEndSeconds(), prediction.endToEndRange(), whole, again, regret));
    }
  }

  /** Every other tiling, for each k that the planner may take. */
  private static List<Runnable> rivals(
      RedBlue runtime,
      PlanOptions options,
      BiFunction<RedBlue, PlanOptions, RandomCase.Runner> planner,
      Plan chosen) {
    List<Runnable> rivals = new ArrayList<>();
    for (int shades :
        options.shades().isPresent()
            ? Set.of(chosen.shadesPerProcess())
            : new TreeSet<>(List.of(1, runtime.shades()))) {
      try {
        for (int index = 0; ; index++) {
          RandomCase.Runner rival =
              planner.apply(
                  runtime,
                  options.withShades(shades).withCandidate(index).withPlanningTime(Duration.ZERO));
          if (shades != chosen.shadesPerProcess()
              || !rival.plan().graph().fingerprint().equals(chosen.graph().fingerprint())) {
            rivals.add(rival.endToEnd());
          }
        }
      } catch (InputException _) {
        // There is no further candidate.
      }
    }
    return rivals;
  }

  /** They take turns, and are compared within each round. */
  private static double regret(RandomCase.Runner chosen, List<Runnable> rivals) {
    if (rivals.isEmpty()) {
      return Double.NaN;
    }
    warmUp(rivals);
    double[][] ratios = new double[rivals.size()][RIVALS_TURNS];
    for (int round = 0; round < RIVALS_TURNS; round++) {
      double own = turn(chosen.endToEnd(), SHORT_TURN);
      for (int rival = 0; rival < ratios.length; rival++) {
        ratios[rival][round] = own / turn(rivals.get(rival), SHORT_TURN);
      }
    }
    return Arrays.stream(ratios)
            .mapToDouble(each -> Statistics.median(Arrays.stream(each)))
            .reduce(1, Math::max)
        - 1;
  }

  private static void warmUp(List<Runnable> runs) {
    WarmUp.start(LONGEST_WARM_UP)
        .settle(() -> runs.stream().mapToDouble(run -> WarmUp.repeat(TURN, run)).sum());
  }

  private static double median(Runnable run) {
    return Statistics.median(DoubleStream.generate(() -> turn(run, TURN)).limit(TURNS));
  }

  /** The median run. */
  private static double turn(Runnable run, Duration length) {
    DoubleStream.Builder seconds = DoubleStream.builder();
    long start = System.nanoTime();
    for (long last = start, now; last - start < length.toNanos(); last = now) {
      run.run();
      now = System.nanoTime();
      seconds.add((double) (now - last) / 1e9);
    }
    return Statistics.median(seconds.build());
  }
}
