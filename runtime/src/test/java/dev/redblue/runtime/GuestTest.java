package dev.redblue.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TimeZone;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import jdk.management.VirtualThreadSchedulerMXBean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The runtime leaves its host's threads, pools, properties and locks as they were. */
@EnabledOnOs(OS.LINUX)
class GuestTest {
  private static String field(Path task, String label) {
    try (Stream<String> lines = Files.lines(task.resolve("status"))) {
      return lines
          .filter(line -> line.startsWith(label))
          .findFirst()
          .orElseThrow()
          .split("\t", 2)[1];
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String ownMask() {
    return field(Path.of("/proc/thread-self"), "Cpus_allowed_list");
  }

  private static Plan planOf(RedBlue runtime, Runnable kernel) {
    TaskGraph graph = new TaskGraph();
    graph.node("only", 1, (_, _) -> kernel.run());
    return runtime.plan(graph, Plans.greedy(1, 1024));
  }

  private static String output(Process child) throws Exception {
    String output = new String(child.getInputStream().readAllBytes(), UTF_8);
    assertThat(child.waitFor()).as(output).isZero();
    return output;
  }

  @Test
  void threadThatAKernelStartsIsFreedWhenTheRunEnds() throws Exception {
    try (ExecutorService pool = Executors.newSingleThreadExecutor();
        RedBlue runtime = RedBlue.open()) {
      planOf(runtime, () -> pool.execute(() -> {})).run();

      assertThat(pool.submit(GuestTest::ownMask).get()).isEqualTo(ownMask());
    }
  }

  @Test
  void threadThatTheHostPinnedStaysPinned() throws Exception {
    try (ExecutorService pool = Executors.newSingleThreadExecutor()) {
      String cpu;
      try (RedBlue runtime = RedBlue.open()) {
        Plan plan = planOf(runtime, () -> {});
        cpu = plan.placement().cpus().getFirst().toString();
        String thread = pool.submit(() -> field(Path.of("/proc/thread-self"), "Pid")).get();
        output(new ProcessBuilder("taskset", "-cp", cpu, thread).start());
        plan.run();
      }

      assertThat(pool.submit(GuestTest::ownMask).get()).isEqualTo(cpu);
    }
  }

  @Test
  void poolsThatAKernelUsesFirstAreAsWithoutIt() throws Exception {
    String asGuest =
        output(ChildJvm.start(List.of(ChildJvm.FLAGS), Pools.class.getName(), "kernel"));

    assertThat(asGuest)
        .isEqualTo(output(ChildJvm.start(List.of(ChildJvm.FLAGS), Pools.class.getName(), "main")));
  }

  /** Uses the JDK's pools for the first time, and prints their sizes and all threads' masks. */
  static final class Pools {
    static void main(String[] where) throws Exception {
      Runnable use =
          () -> {
            CompletableFuture.runAsync(() -> {}, Thread::startVirtualThread).join();
            CompletableFuture.runAsync(() -> {}, ForkJoinPool.commonPool()).join();
          };
      if (where[0].equals("main")) {
        use.run();
      } else {
        try (RedBlue runtime = RedBlue.open()) {
          planOf(runtime, use).run();
        }
      }
      Set<String> masks = new TreeSet<>();
      try (Stream<Path> tasks = Files.list(Path.of("/proc/self/task"))) {
        for (Path task : tasks.toList()) {
          try {
            masks.add(field(task, "Cpus_allowed_list"));
          } catch (UncheckedIOException _) {
            // That thread has just ended.
          }
        }
      }
      var scheduler = ManagementFactory.getPlatformMXBean(VirtualThreadSchedulerMXBean.class);
      System.out.println(
          masks + " " + ForkJoinPool.getCommonPoolParallelism() + " " + scheduler.getParallelism());
    }
  }

  @Test
  void chronicleLeavesTheHostsPropertiesAlone(@TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve("system.properties"), "intruder=yes\n");
    Path below = Files.createDirectory(folder.resolve("below"));

    for (Path directory : List.of(folder, below)) {
      ProcessBuilder child = ChildJvm.builder(List.of(ChildJvm.FLAGS), Properties.class.getName());
      assertThat(output(child.directory(directory.toFile()).start())).contains("changed: []");
    }
  }

  /** Prints the properties that a run on Chronicle Map adds. */
  static final class Properties {
    static void main() {
      // The JDK adds a property of its own when it first needs the time zone.
      var _ = TimeZone.getDefault();
      Set<String> before = System.getProperties().stringPropertyNames();
      try (RedBlue runtime = RedBlue.open(Settings.defaults().withStore(Store.CHRONICLE))) {
        planOf(runtime, () -> {}).run(Map.of());
      }
      Set<String> added = new TreeSet<>(System.getProperties().stringPropertyNames());
      added.removeAll(before);
      System.out.println("changed: " + added);
    }
  }

  @Test
  void othersCanLockDevNull() throws IOException {
    try (RedBlue runtime = RedBlue.open();
        FileChannel channel = FileChannel.open(Path.of("/dev/null"), StandardOpenOption.WRITE)) {
      assertThat(planOf(runtime, () -> {}).placement().pinned()).isTrue();

      assertThat(channel.tryLock()).isNotNull();
    }
  }
}
