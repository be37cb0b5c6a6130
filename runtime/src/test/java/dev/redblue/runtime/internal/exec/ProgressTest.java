package dev.redblue.runtime.internal.exec;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class ProgressTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 4, 5, 21, 70})
  void noShadeLeavesABarrierBeforeAllHaveCome(int shades) throws InterruptedException {
    Progress progress = new Progress(shades, true);
    AtomicInteger arrivals = new AtomicInteger();
    AtomicInteger early = new AtomicInteger();
    List<Thread> threads =
        start(
            shades,
            shade -> {
              for (int mark = 1; mark <= 30; mark++) {
                arrivals.incrementAndGet();
                boolean met = progress.barrier(shade, mark);
                early.addAndGet(met && arrivals.get() >= mark * shades ? 0 : 1);
              }
            });
    for (Thread thread : threads) {
      thread.join();
    }
    assertThat(arrivals).hasValue(30 * shades);
    assertThat(early).hasValue(0);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 64, 1024})
  void aBarrierAwaitsAtMostFiveMarksForEachShade(int shades) {
    int awaited =
        IntStream.range(0, shades)
            .map(shade -> Progress.firstChild(shade))
            .map(first -> Progress.endOfSiblings(first, shades) - first)
            .filter(children -> children > 0)
            .sum();
    int roots = Progress.endOfSiblings(0, shades);
    assertThat(awaited).as("every shade but a root is a child once").isEqualTo(shades - roots);
    assertThat(awaited + shades * roots).isLessThanOrEqualTo(5 * shades);
  }

  @Test
  void aMarkWakesOnlyThoseThatAwaitIt() throws InterruptedException {
    int sleepers = 66;
    int publisher = sleepers;
    int idle = sleepers + 1;
    Progress progress = new Progress(sleepers + 2, true);
    List<Thread> threads =
        start(sleepers, shade -> progress.await(shade, shade % 2 == 0 ? publisher : idle, 1000));
    long before = parks(threads);

    for (int mark = 1; mark < 200; mark++) {
      progress.publish(publisher, mark);
      LockSupport.parkNanos(50_000);
    }
    assertThat(parks(threads) - before).as("parks after 199 marks").isLessThan(sleepers);

    progress.publish(publisher, 1000);
    for (int shade = 0; shade < sleepers; shade += 2) {
      threads.get(shade).join();
    }
    assertThat(threads.stream().filter(Thread::isAlive)).hasSize(sleepers / 2);
    progress.abort();
    for (Thread thread : threads) {
      thread.join();
    }
  }

  /** How often the threads have parked, once all of them sleep. */
  private static long parks(List<Thread> threads) throws InterruptedException {
    while (threads.stream().anyMatch(thread -> thread.getState() != Thread.State.WAITING)) {
      Thread.sleep(1);
    }
    return threads.stream()
        .mapToLong(
            t -> ManagementFactory.getThreadMXBean().getThreadInfo(t.threadId()).getWaitedCount())
        .sum();
  }

  private static List<Thread> start(int count, IntConsumer part) {
    List<Thread> threads = new ArrayList<>();
    IntStream.range(0, count)
        .forEach(
            shade -> threads.add(Thread.ofPlatform().daemon().start(() -> part.accept(shade))));
    return threads;
  }
}
