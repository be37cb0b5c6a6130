package dev.redblue.bench;

import java.util.List;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;

/** Runs JMH's forked JVMs. Not part of the API. */
public final class Forks {
  private Forks() {}

  /** The timed iterations of one benchmark, in order. */
  public static List<IterationResult> iterations(Options options) throws RunnerException {
    return new Runner(options)
        .runSingle().getBenchmarkResults().stream()
            .flatMap(fork -> fork.getIterationResults().stream())
            .toList();
  }

  /** JMH hands back the fork's failure as a suppressed exception of the cause. */
  public static String reason(RunnerException failure) {
    Throwable cause = failure.getCause() == null ? failure : failure.getCause();
    return String.valueOf(cause.getSuppressed().length > 0 ? cause.getSuppressed()[0] : cause);
  }
}
