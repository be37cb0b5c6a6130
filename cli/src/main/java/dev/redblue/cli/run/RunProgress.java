package dev.redblue.cli.run;

import dev.redblue.cli.Output;
import dev.redblue.runtime.Plan;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Says how far a long run has come and how long it has to go, until it is closed. */
final class RunProgress implements AutoCloseable {
  private static final Duration LOOK = Duration.ofMillis(250);
  private static final double FIRST_LINE_SECONDS = 10;
  private static final double LONGEST_SILENCE_SECONDS = 60;

  /** Once so much is done, the run's own pace counts as much as the prediction. */
  private static final double TRUSTED_SHARE = 0.1;

  private final Thread thread;
  private volatile boolean closed;

  RunProgress(Plan plan, Output output) {
    double predicted = plan.predictedSeconds();
    output.progress("running");
    thread =
        Thread.ofPlatform()
            .daemon()
            .name("redblue-run-progress")
            .start(() -> watch(plan, predicted, output));
  }

  private void watch(Plan plan, double predicted, Output output) {
    long start = System.nanoTime();
    double nextLine = FIRST_LINE_SECONDS;
    LockSupport.parkNanos(LOOK.toNanos());
    // A resumed run does not start at nothing.
    double first = plan.progress();
    for (; !closed; LockSupport.parkNanos(LOOK.toNanos())) {
      double elapsed = Stopwatch.since(start);
      double done = plan.progress();
      String status = status(predicted, elapsed, Math.min(first, done), done);
      output.progress(status);
      if (elapsed >= nextLine && !output.showsProgress()) {
        output.note(status);
        nextLine += Math.min(nextLine, LONGEST_SILENCE_SECONDS);
      }
    }
  }

  /** For a run that has come from one share to another in so many seconds. */
  static String status(double predicted, double elapsed, double first, double done) {
    double whole = (TRUSTED_SHARE * predicted + elapsed) / (TRUSTED_SHARE + done - first);
    long left = (long) Math.ceil(whole * (1 - done));
    String time = left < 120 ? left + " s" : left < 7200 ? left / 60 + " min" : left / 3600 + " h";
    return "running: " + (int) (100 * done) + "% done, about " + time + " left";
  }

  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(thread);
  }
}
