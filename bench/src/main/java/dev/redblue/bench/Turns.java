package dev.redblue.bench;

import dev.redblue.runtime.support.WarmUp;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * The JMH benchmark behind every row. Each iteration belongs to the next contender in turn, so that
 * they share one JVM and one set of data, and a slow spell of the machine falls on all of them.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.SECONDS)
public class Turns {
  /** OpenBLAS's threads keep spinning for about this long after a call. */
  private static final Duration PAUSE = Duration.ofMillis(150);

  private static final Duration LONGEST_WARM_UP = Duration.ofMillis(2500);

  private static final Match.Contender ABSENT = new Match.Contender(() -> {}, () -> {});

  @Param("")
  public String row;

  @Param("0")
  public int size;

  @Param("")
  public String summaryFile;

  private final Match match = new Match();
  private List<String> names = List.of();
  private Match.Contender current = ABSENT;
  private int turn;

  /** Sets the match up, in a JVM that ends if the one that forked it does. */
  @Setup(Level.Trial)
  public void enter() {
    Forks.endWithParent();
    Row chosen = Rows.named(row);
    names = chosen.contenders();
    chosen.enter(match, size);
    warmUp();
  }

  /**
   * Lets all contenders run until the JIT has little left to do. They keep every core busy, so it
   * would otherwise still be at work in the timed turns.
   */
  private void warmUp() {
    WarmUp.start(LONGEST_WARM_UP).settle(() -> names.stream().mapToDouble(this::repeat).sum());
  }

  private double repeat(String name) {
    Match.Contender contender = Objects.requireNonNullElse(match.contender(name), ABSENT);
    return WarmUp.repeat(
        PAUSE,
        () -> {
          contender.prepare().run();
          contender.run().run();
        });
  }

  /** Passes the turn on. */
  @Setup(Level.Iteration)
  public void next() throws InterruptedException {
    current = Objects.requireNonNullElse(match.contender(names.get(turn++ % names.size())), ABSENT);
    Thread.sleep(PAUSE);
  }

  /** Does the contender's untimed work. */
  @Setup(Level.Invocation)
  public void prepare() {
    current.prepare().run();
  }

  /** One run of the contender whose turn it is. */
  @Benchmark
  public void run() {
    current.run().run();
  }

  /** Ends the match. */
  @TearDown(Level.Trial)
  public void finish() throws Exception {
    match.finish(Path.of(summaryFile));
  }
}
