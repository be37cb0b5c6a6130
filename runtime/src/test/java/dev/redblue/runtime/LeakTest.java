package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class LeakTest {
  private final RandomTasks tasks = new RandomTasks(new SplittableRandom(1), 8, 50, false);
  @TempDir Path folder;

  /** The plan is left for the runtime to close. */
  private void openRunAndClose(int round) {
    PlanOptions options = Plans.greedy(2, 1 << 12);
    if (round % 40 == 0) {
      options = options.withStoreFile(folder.resolve("store")).withCheckpoints(2);
    }
    Store store = round % 10 == 1 ? Store.CHRONICLE : Store.ARENA;
    try (RedBlue runtime = RedBlue.open(Settings.defaults().withStore(store))) {
      runtime.plan(tasks.graph, options).run(tasks.inputs);
    }
  }

  @Test
  void thousandRuntimesLeaveNothingBehind() throws IOException {
    for (int round = 0; round < 4; round++) {
      openRunAndClose(round);
    }
    int workers = Workers.ids().length;
    int files = new File("/proc/self/fd").list().length;
    int mappings = Files.readAllLines(Path.of("/proc/self/maps")).size();
    for (int round = 0; round < 1000; round++) {
      openRunAndClose(round);
    }
    assertThat(Workers.ids()).hasSizeLessThanOrEqualTo(workers);
    // The JVM opens jars and maps memory of its own meanwhile.
    assertThat(new File("/proc/self/fd").list()).hasSizeLessThan(files + 10);
    assertThat(Files.readAllLines(Path.of("/proc/self/maps")))
        .hasSizeLessThan(mappings + 100)
        .noneMatch(mapping -> mapping.contains(folder.toString()));
  }
}
