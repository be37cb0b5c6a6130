package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.redblue.runtime.internal.os.Topology;
import dev.redblue.runtime.internal.predict.Profile;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The model's logic, on times that are guessed and so exact. Its accuracy is for a benchmark. */
class PredictionTest {
  private static final long SECOND = 1_000_000_000;

  @AutoClose private final RedBlue runtime = RedBlue.open();

  /** Two supersteps: the shades work 10 and 1 seconds, then 2 and 20, and share nothing. */
  private Prediction uneven(Sync sync) {
    TaskGraph graph = new TaskGraph();
    for (int seconds : new int[] {10, 1, 2, 20}) {
      graph.node("n" + seconds, 1, (_, _) -> {}).work(seconds * SECOND);
    }
    Strategy.Builder strategy = Plans.byHand(2, Rules.Sending.MEMORY);
    strategy.superstep().compute(0, 0).compute(1, 1).superstep().compute(0, 2).compute(1, 3);
    return runtime.plan(graph, Plans.under(strategy).withSync(sync).withTracing(true)).prediction();
  }

  @Test
  void barriersWaitForTheSlowestShade() {
    Prediction prediction = uneven(Sync.SUPERSTEPS);
    assertThat(prediction.guessed()).isTrue();
    assertThat(prediction.seconds()).isCloseTo(30, within(0.5));
    assertThat(prediction.paperSeconds()).isCloseTo(30, within(0.5));
    assertThat(prediction.timeline().seconds(1, 0, Phase.WAIT)).isCloseTo(9, within(0.5));
    assertThat(prediction.timeline().seconds(0, 1, Phase.WAIT)).isCloseTo(18, within(0.5));
  }

  @Test
  void relaxedShadesWaitOnlyForWhatTheyLoad() {
    Prediction prediction = uneven(Sync.RELAXED);
    assertThat(prediction.seconds()).isCloseTo(21, within(0.5));
    assertThat(prediction.paperSeconds()).isCloseTo(30, within(0.5));
  }

  @Test
  void usersKernelsRunOnlyWhenThePlanIsCalibrated() {
    AtomicInteger calls = new AtomicInteger();
    TaskGraph graph = new TaskGraph();
    graph.node("quick", 1, (_, _) -> calls.incrementAndGet()).work(100 * SECOND);
    Plan plan = runtime.plan(graph, PlanOptions.defaults().withShades(1));
    assertThat(plan.predictedSeconds()).isCloseTo(100, within(0.5));
    assertThat(calls).hasValue(0);
    plan.calibrate(Map.of());
    assertThat(plan.prediction().guessed()).isFalse();
    assertThat(plan.predictedSeconds()).isBetween(1e-9, 1.0);
  }

  @Test
  void familyIsTimedOnSamplesAndKeptInTheProfile(@TempDir Path folder) {
    TaskGraph graph = new TaskGraph();
    graph.rawNode("root", 8, new Root(), graph.input("x", 8));
    Path file = folder.resolve("cache/profile");
    try (RedBlue keeping = RedBlue.open(Settings.defaults().withProfile(file))) {
      assertThat(keeping.plan(graph, Plans.greedy(1, 128)).prediction().guessed()).isFalse();
    }
    assertThat(Profile.inFile(file, Topology.detect(), _ -> {}).times())
        .containsKey("kernel negative_root shades=1 work=10000 bytes=64 among=64");
  }

  /** Fails on its own output, as a factorisation would. */
  private static final class Root implements RawKernel {
    @Override
    public void compute(Frame frame) {
      assertThat(frame.memory()[frame.output()]).isEqualTo(4);
      frame.memory()[frame.output()] = -2;
    }

    @Override
    public void sample(Frame frame) {
      frame.memory()[frame.input(0)] = 4;
    }

    @Override
    public int updates() {
      return 0;
    }

    @Override
    public boolean spoilsSample() {
      return true;
    }

    @Override
    public String family() {
      return "negative root";
    }
  }
}
