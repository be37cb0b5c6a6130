package dev.redblue.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs JMH's forked JVMs. Not part of the API. */
public final class Forks {
  private Forks() {}

  /** The timed iterations of one benchmark, in order. */
  public static List<IterationResult> iterations(Options options) throws RunnerException {
    // Even when silent, JMH copies what a fork prints to standard output, which is the result's.
    VerboseMode verbosity = options.verbosity().orElse(VerboseMode.NORMAL);
    PrintStream log =
        verbosity == VerboseMode.SILENT
            ? new PrintStream(OutputStream.nullOutputStream(), false, UTF_8)
            : System.out;
    Runner runner = new Runner(options, OutputFormatFactory.createFormatInstance(log, verbosity));
    return runner.runSingle().getBenchmarkResults().stream()
        .flatMap(fork -> fork.getIterationResults().stream())
        .toList();
  }

  /**
   * In a fork: has it end when the JVM that forked it does. JMH's hook would await a peer's call.
   */
  @SuppressWarnings("FutureReturnValueIgnored")
  public static void endWithParent() {
    ProcessHandle.current()
        .parent()
        .ifPresent(p -> p.onExit().thenRun(() -> Runtime.getRuntime().halt(1)));
  }

  /** JMH hands back the fork's failure as a suppressed exception of the cause. */
  public static String reason(RunnerException failure) {
    Throwable cause = failure.getCause() == null ? failure : failure.getCause();
    return String.valueOf(cause.getSuppressed().length > 0 ? cause.getSuppressed()[0] : cause);
  }
}
