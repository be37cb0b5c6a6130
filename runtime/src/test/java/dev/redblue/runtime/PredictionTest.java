package dev.redblue.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.redblue.runtime.internal.os.Topology;
import dev.redblue.runtime.internal.predict.Profile;
import dev.redblue.scheduler.Hints;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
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

  @Test
  void absurdTimeInTheProfileHeals(@TempDir Path folder) throws IOException {
    TaskGraph graph = new TaskGraph();
    graph.rawNode("root", 8, new Root(), graph.input("x", 8));
    Path file = folder.resolve("profile");
    DoubleSupplier predict =
        () -> {
          try (RedBlue keeping = RedBlue.open(Settings.defaults().withProfile(file))) {
            return keeping.plan(graph, Plans.greedy(1, 128)).predictedEndToEndSeconds();
          }
        };
    assertThat(predict.getAsDouble()).isPositive();
    spoil(file, "kernel|barrier|brief-dispatch|reference");

    assertThat(predict.getAsDouble()).isBetween(1e-8, 1.0);
    assertThat(file).content().contains("kernel negative_root").doesNotContain("1000000000000.00");
    assertThat(folder).isDirectoryNotContaining("glob:**.old");
  }

  /** Gives some kinds of line a time of 1000 s. */
  private static void spoil(Path profile, String kinds) throws IOException {
    String text =
        Files.readAllLines(profile).stream()
            .filter(line -> !line.startsWith("#") && !line.startsWith("checksum"))
            .map(line -> line.replaceFirst("^\\w+ \\S+ \\S+ (" + kinds + ")", "quiet 1e12 0.01 $1"))
            .collect(Collectors.joining("\n"));
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(UTF_8));
    Files.writeString(profile, text + "\nchecksum " + Long.toHexString(crc.getValue()));
  }

  @Test
  void rangeSurroundsTheTimeAndIsWideForAGuess() {
    Prediction prediction = uneven(Sync.SUPERSTEPS);
    assertThat(prediction.endToEndSeconds()).isCloseTo(30, within(0.5));
    assertThat(prediction.endToEndRange().low()).isBetween(0.1, 10.0);
    assertThat(prediction.endToEndRange().high()).isGreaterThan(90);
  }

  /** Two shades work a second each, and then one needs the other's line. */
  @Test
  void slowNetworkIsSimulatedAndThenAvoided() {
    TaskGraph graph = new TaskGraph();
    Node left = graph.node("left", 8, (_, _) -> {}).work(SECOND);
    Node right = graph.node("right", 8, (_, _) -> {}).work(SECOND);
    Node sum = graph.node("sum", 8, (_, _) -> {}, left, right).work(1);
    PlanOptions options =
        PlanOptions.defaults()
            .withScheduler(
                new Hints().add(0, 0, left.id()).add(0, 1, right.id()).add(1, 0, sum.id()));
    MachineModel two = MachineModel.typical().withProcesses(2).withSecondsPerWork(1e-9);
    try (RedBlue near =
            RedBlue.open(Settings.defaults().withMachine(two.withNetworkLatency(0.1 * SECOND)));
        RedBlue far =
            RedBlue.open(Settings.defaults().withMachine(two.withNetworkLatency(5.0 * SECOND)))) {
      // The value and its answer each take a latency.
      assertThat(near.plan(graph, options).predictedSeconds()).isCloseTo(1.2, within(0.01));
      Plan alone = far.plan(graph, options);
      assertThat(alone.strategy().machine().shades()).isEqualTo(1);
      assertThat(alone.predictedSeconds()).isCloseTo(2, within(0.01));
      assertThatThrownBy(alone::run).hasMessageContaining("simulated machine cannot run");
    }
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
