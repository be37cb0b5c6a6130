package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Schedulers;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskTest {
  private static final int LENGTH = 1 << 14;

  @TempDir Path folder;

  private PlanOptions options() {
    return Plans.greedy(2, 1 << 20).withStoreFile(folder.resolve("store"));
  }

  private static double[][] run(Settings settings, RandomTasks tasks, PlanOptions options) {
    try (RedBlue runtime = RedBlue.open(settings);
        Plan plan = runtime.plan(tasks.graph, options)) {
      plan.load(tasks.feed());
      plan.run();
      return tasks.read(plan);
    }
  }

  @Test
  void checkpointsSurviveAPowerCut() throws IOException {
    List<String> log = new ArrayList<>();
    Settings settings = Settings.defaults().withLog(log::add);
    for (int seed = 0; seed < Integer.getInteger("redblue.cuts", 20); seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      RandomTasks tasks = new RandomTasks(random, 60, 3000, false);
      PlanOptions options =
          options()
              .withFastMemory(tasks.graph.leastFastMemory())
              .withSync(Sync.values()[seed % 2])
              .withCheckpoints(8)
              .withResume(true);
      Files.deleteIfExists(folder.resolve("store"));
      // The second cut falls on the run that resumes.
      for (int cut = 0; cut < 2; cut++) {
        int requests = random.nextInt(1, 200);
        Settings failing = settings.withDisk(file -> new SimulatedDisk(file, requests, "no power"));
        Throwable end = catchThrowable(() -> run(failing, tasks, options));
        assertThat(end == null ? "no power" : end.getMessage()).contains("no power");
      }
      assertThat(run(settings, tasks, options)).as("seed %d", seed).isDeepEqualTo(tasks.expected());
    }
    assertThat(log)
        .filteredOn(line -> line.matches("resuming after [1-9].*"))
        .hasSizeGreaterThan(5);
  }

  @Test
  void fullDiskEndsTheRunWithItsCause() {
    RandomTasks tasks = new RandomTasks(new SplittableRandom(1), 60, 3000, false);
    Settings full =
        Settings.defaults().withDisk(file -> new SimulatedDisk(file, 1, "No space left on device"));
    assertThatThrownBy(() -> run(full, tasks, options()))
        .isInstanceOf(RunException.class)
        .hasMessageContaining("No space left on device");
  }

  /** Each link passes through the store. */
  private static TaskGraph chain(Kernel kernel) {
    TaskGraph graph = new TaskGraph();
    graph.input("start", LENGTH);
    for (int link = 0; link < 20; link++) {
      graph.node("link" + link, LENGTH, kernel, graph.nodes().getLast());
    }
    return graph;
  }

  @Test
  void shortReadNamesTheFile() throws IOException {
    try (RedBlue runtime = RedBlue.open()) {
      Plan plan = runtime.plan(chain((_, _) -> {}), options());
      plan.load((_, memory, at) -> memory[at] = 1);
      try (RandomAccessFile file = new RandomAccessFile(folder.resolve("store").toFile(), "rw")) {
        file.setLength(10_000);
      }
      assertThatThrownBy(plan::run)
          .isInstanceOf(RunException.class)
          .hasMessageMatching(".*store: cannot (read|write) it: it ends after 10000 bytes.*");
      assertThat(folder.resolve("store")).hasSize(10_000);
    }
  }

  @Test
  void runCountsItsBytesAndShowsItsProgress() {
    List<Double> seen = new ArrayList<>();
    AtomicReference<Plan> running = new AtomicReference<>();
    TaskGraph graph = chain((_, _) -> seen.add(running.get().progress()));
    try (RedBlue runtime = RedBlue.open()) {
      running.set(
          runtime.plan(graph, options().withShades(1).withScheduler(Schedulers.baseline())));
      assertThat(running.get().progress()).isZero();
      running.get().load((_, memory, at) -> memory[at] = 1);
      Measurement run = running.get().run();
      assertThat(run.diskWrittenBytes()).isBetween((long) LENGTH * Double.BYTES, run.savedBytes(0));
      assertThat(run.diskReadBytes()).isBetween((long) LENGTH * Double.BYTES, run.loadedBytes(0));
      assertThat(seen).isSorted().doesNotHaveDuplicates().hasSize(20);
      assertThat(running.get().progress()).isEqualTo(1);
    }
  }

  @Test
  void boundOnMemoryIsMetOrRefused() {
    TaskGraph graph = chain((in, out) -> out.set(0, in.get(0, 0) + 1));
    PlanOptions open = PlanOptions.defaults().withCosts(1, 0).withScheduler(Schedulers.greedy());
    PlanOptions onDisk = open.withStoreFile(folder.resolve("store"));
    try (RedBlue runtime = RedBlue.open()) {
      assertThatThrownBy(() -> runtime.plan(graph, open.withMemory(1 << 20)))
          .hasMessageContaining("needs a store file");
      assertThatThrownBy(() -> runtime.plan(graph, onDisk.withMemory(100_000)))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("needs " + (2 * LENGTH * Double.BYTES + (1 << 18)));
      assertThat(folder).isEmptyDirectory();
      Plan plan = runtime.plan(graph, onDisk.withMemory(1 << 19));
      Outputs outputs = plan.run(Map.of(graph.nodes().getFirst(), new double[LENGTH]));
      assertThat(outputs.get(graph.nodes().getLast())[0]).isEqualTo(20);
    }
  }

  @Test
  void runFromArraysLeavesItsInputsAndOutputsInTheStore() {
    double[] seen = new double[1];
    try (RedBlue runtime = RedBlue.open()) {
      Plan plan = runtime.plan(chain((in, out) -> out.set(0, in.get(0, 0) + 1)), options());
      plan.run((_, memory, at) -> memory[at] = 5, (_, _, _) -> {});
      plan.read((_, memory, at) -> seen[0] = memory[at]);
      plan.run();
      plan.read((_, memory, at) -> seen[0] += memory[at]);
    }
    assertThat(seen).containsExactly(50);
  }

  @Test
  void storeOfALaterReleaseIsLeftAlone() throws IOException {
    Files.writeString(folder.resolve("store"), "redblue-store 2\n");
    RandomTasks tasks = new RandomTasks(new SplittableRandom(1), 5, 10, false);
    assertThatThrownBy(() -> run(Settings.defaults(), tasks, options()))
        .hasMessageContaining("later release");
    assertThat(folder.resolve("store")).hasContent("redblue-store 2");
  }
}
