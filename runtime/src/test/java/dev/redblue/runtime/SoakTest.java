package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Scheduler;
import dev.redblue.scheduler.Schedulers;
import dev.redblue.scheduler.Strategy;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Random graphs under random strategies equal serial evaluation, bit for bit. */
class SoakTest {
  private static final int CASES = Integer.getInteger("redblue.soak", 500);

  @ParameterizedTest
  @EnumSource(Store.class)
  void runsEqualSerialEvaluation(Store store) {
    try (RedBlue runtime = RedBlue.open(Settings.defaults().withStore(store))) {
      for (int seed = store.ordinal(); seed < CASES; seed += Store.values().length) {
        try {
          check(runtime, PlanOptions.defaults(), new SplittableRandom(seed));
        } catch (RuntimeException | AssertionError e) {
          throw new AssertionError("seed " + seed, e);
        }
      }
    }
  }

  @Test
  void runsOnADiskEqualItToo(@TempDir Path folder) {
    try (RedBlue runtime = RedBlue.open()) {
      for (int seed = 0; seed < CASES / 8; seed++) {
        try {
          check(
              runtime,
              PlanOptions.defaults().withStoreFile(folder.resolve("store")),
              new SplittableRandom(seed));
        } catch (RuntimeException | AssertionError e) {
          throw new AssertionError("seed " + seed, e);
        }
      }
    }
  }

  static void check(RedBlue runtime, PlanOptions base, SplittableRandom random) {
    boolean onDisk = runtime.memory(base).isPresent();
    boolean spread = runtime.processes() > 1;
    int longest = random.nextInt(onDisk || spread ? 2 : 50) == 0 ? 40_000 : 100;
    RandomTasks tasks =
        new RandomTasks(random, random.nextInt(40), longest, random.nextInt(4) == 0);
    long least = tasks.graph.leastFastMemory();
    long memory = least + (random.nextBoolean() ? 0 : random.nextLong(2 * least + 1));
    PlanOptions options =
        base.withShades(random.nextInt(1, 1 + 8 / runtime.processes()))
            .withFastMemory(memory)
            .withCosts(random.nextInt(5), random.nextInt(3))
            .withScheduler(scheduler(random))
            .withSending(random.nextInt(3) == 0 ? Rules.Sending.DIRECT : Rules.Sending.MEMORY)
            .withSync(random.nextBoolean() ? Sync.RELAXED : Sync.SUPERSTEPS)
            .withTracing(random.nextBoolean());
    if (onDisk) {
      options = Plans.withLittleBuffer(runtime, tasks.graph, options, random.nextInt(1 << 20));
    } else if (spread && random.nextBoolean()) {
      options =
          Plans.withLittleBuffer(runtime, tasks.graph, options, random.nextBoolean() ? 0 : 1 << 22);
    }
    try (Plan plan = runtime.plan(tasks.graph, options)) {
      assertThat(plan.fastMemoryPeak()).isLessThanOrEqualTo(memory);
      Outputs outputs = plan.run(tasks.inputs);
      tasks.outputs().forEach((node, value) -> assertThat(outputs.get(node)).isEqualTo(value));
      plan.load(tasks.feed());
      for (int run = 0; run < 2; run++) {
        countsEqualTheStrategy(plan.run(), plan.strategy());
        assertThat(tasks.read(plan)).isDeepEqualTo(tasks.expected());
      }
    }
  }

  private static Scheduler scheduler(SplittableRandom random) {
    return switch (random.nextInt(40)) {
      case 0 -> Schedulers.auto();
      case 1, 2, 3 -> Schedulers.baseline();
      case 4, 5, 6, 7, 8, 9 -> Schedulers.greedy();
      case 10, 11, 12, 13, 14, 15 -> Schedulers.greedyByFraction();
      // Only one process of a cluster calls it, and all must draw the same numbers afterwards.
      default -> erratic(random.split());
    };
  }

  private static Scheduler erratic(SplittableRandom own) {
    return problem -> ErraticScheduler.schedule(problem, own);
  }

  private static void countsEqualTheStrategy(Measurement run, Strategy strategy) {
    long[][] counts = new long[strategy.machine().shades()][Move.values().length];
    for (int move = 0; move < strategy.moves(); move++) {
      counts[strategy.shade(move)][strategy.move(move).ordinal()]++;
    }
    for (int shade = 0; shade < counts.length; shade++) {
      long[] own = counts[shade];
      assertThat(run.loads(shade))
          .isEqualTo(own[Move.LOAD.ordinal()] + own[Move.RECEIVE.ordinal()]);
      assertThat(run.saves(shade)).isEqualTo(own[Move.SAVE.ordinal()] + own[Move.SEND.ordinal()]);
    }
  }
}
