package dev.redblue.bench;

import dev.redblue.runtime.support.WarmUp;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * What one shape of the sweep took, as medians over the rounds.
 *
 * @param peerSeconds those of the peer's fastest setting, or NaN without a peer
 * @param ratio the peer's time over ours
 */
record SweepPoint(SweepCase shape, double seconds, double peerSeconds, double ratio) {
  private static final Duration TURN = Duration.ofMillis(30);
  private static final Duration LONGEST_WARM_UP = Duration.ofSeconds(5);

  /** It outlasts the spinning of anyone's idle threads. */
  private static final Duration PAUSE = Duration.ofMillis(12);

  /** So many short runs share a look at the clock. */
  private static final int BATCH = 16;

  private static final double SHORT_SECONDS = 1e-4;

  /** Lets a match's contenders warm up, and then take turns. */
  static SweepPoint measure(SweepCase shape, Match match, int rounds) throws InterruptedException {
    Map<String, double[]> times = new LinkedHashMap<>();
    match.names().forEach(name -> times.put(name, new double[rounds]));
    WarmUp.start(LONGEST_WARM_UP)
        .settle(() -> Arrays.stream(new double[5]).map(_ -> turn(match, SweepCase.OURS)).sum());
    for (int round = -1; round < rounds; round++) {
      for (Map.Entry<String, double[]> entry : times.entrySet()) {
        Thread.sleep(PAUSE);
        entry.getValue()[Math.max(0, round)] = turn(match, entry.getKey());
      }
    }
    double[] ours = Objects.requireNonNull(times.remove(SweepCase.OURS));
    double[] theirs =
        times.values().stream().min(Comparator.comparingDouble(SweepPoint::median)).orElse(null);
    if (theirs == null) {
      return new SweepPoint(shape, median(ours), Double.NaN, Double.NaN);
    }
    double[] ratios = new double[rounds];
    Arrays.setAll(ratios, round -> theirs[round] / ours[round]);
    return new SweepPoint(shape, median(ours), median(theirs), median(ratios));
  }

  /** The mean seconds of a run in one turn, without its preparation. */
  private static double turn(Match match, String name) {
    Match.Contender contender = Objects.requireNonNull(match.contender(name));
    long nanos = 0;
    int runs = 0;
    while (nanos < TURN.toNanos()) {
      boolean brief = runs > 0 && nanos / 1e9 / runs < SHORT_SECONDS;
      int batch = brief && contender.prepare().equals(Match.NOTHING) ? BATCH : 1;
      contender.prepare().run();
      long start = System.nanoTime();
      for (int i = 0; i < batch; i++) {
        contender.run().run();
      }
      nanos += System.nanoTime() - start;
      runs += batch;
    }
    return nanos / 1e9 / runs;
  }

  static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }
}
