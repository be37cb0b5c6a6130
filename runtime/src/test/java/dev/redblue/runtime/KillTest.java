package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.scheduler.Rules;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Kills a run at random moments, resumes it, and compares its end with serial evaluation. */
class KillTest {
  private static final int KILLS = Integer.getInteger("redblue.kills", 2);
  private static final String STARTING = "starting";
  private static final int LONGEST_DELAY_MILLIS = 900;

  private static RandomTasks tasks(int seed) {
    return new RandomTasks(new SplittableRandom(seed), 3000, 8000, true);
  }

  /** Runs, or resumes, the plan of a seed on a store file. */
  static final class Child {
    public static void main(String[] arguments) {
      int seed = Integer.parseInt(arguments[1]);
      RandomTasks tasks = tasks(seed);
      PlanOptions options =
          Plans.greedy(2, 2 * tasks.graph.leastFastMemory())
              .withSync(Sync.values()[seed % 2])
              .withSending(Rules.Sending.values()[seed / 2 % 2])
              .withStoreFile(Path.of(arguments[0]))
              .withCheckpoints(60)
              .withResume(true);
      Settings settings =
          Settings.defaults().withStore(Store.valueOf(arguments[2])).withLog(System.out::println);
      try (RedBlue runtime = RedBlue.open(settings)) {
        // Kills should fall on the run, not on the loading of Chronicle's classes.
        runtime.plan(new TaskGraph(), Plans.greedy(1, 0)).run();
        Plan plan = runtime.plan(tasks.graph, options);
        System.out.println(STARTING);
        plan.load(tasks.feed());
        plan.run();
        System.out.println("result " + Arrays.deepHashCode(tasks.read(plan)));
      }
    }
  }

  /** With the arena in the settings, a store file is on the disk. */
  @ParameterizedTest
  @EnumSource
  void killedRunResumesToTheSameBits(Store kind, @TempDir Path folder)
      throws IOException, InterruptedException {
    SplittableRandom random = new SplittableRandom(1);
    int kills = 0;
    for (int seed = 0; kills < KILLS; seed++) {
      List<String> said = new ArrayList<>();
      for (boolean ended = false; !ended; ) {
        String store = folder.resolve("store" + seed).toString();
        Process child =
            ChildJvm.start(
                List.of(ChildJvm.FLAGS), Child.class.getName(), store, "" + seed, kind.name());
        BufferedReader output = child.inputReader();
        for (String line; (line = output.readLine()) != null && !line.equals(STARTING); ) {
          said.add(line);
        }
        if (kills < KILLS) {
          Thread.sleep(random.nextInt(LONGEST_DELAY_MILLIS));
          child.toHandle().destroyForcibly();
        }
        said.addAll(output.lines().toList());
        ended = child.waitFor() <= 1 || said.stream().anyMatch(line -> line.startsWith("result"));
        kills += ended ? 0 : 1;
      }
      assertThat(said).contains("result " + Arrays.deepHashCode(tasks(seed).expected()));
      System.out.println(said.stream().filter(line -> line.startsWith("resuming")).toList());
    }
  }
}
