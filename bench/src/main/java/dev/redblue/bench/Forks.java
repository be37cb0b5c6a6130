package dev.redblue.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.util.List;
import java.util.regex.Pattern;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;

/** Runs JMH's forked JVMs. Not part of the API. */
public final class Forks {
  private static final Pattern WARNING = Pattern.compile("WARNING: Using incubator modules.*\\R?");

  private Forks() {}

  /** The timed iterations of one benchmark, in order. */
  public static List<IterationResult> iterations(Options options) throws RunnerException {
    // JMH copies a trial JVM's standard error to ours, and no flag silences its warning.
    PrintStream real = System.err;
    System.setErr(withoutWarning(real));
    try {
      return new Runner(options)
          .runSingle().getBenchmarkResults().stream()
              .flatMap(fork -> fork.getIterationResults().stream())
              .toList();
    } finally {
      System.setErr(real);
    }
  }

  private static PrintStream withoutWarning(PrintStream real) {
    return new PrintStream(real, true, UTF_8) {
      @Override
      public void write(byte[] bytes, int offset, int length) {
        real.print(WARNING.matcher(new String(bytes, offset, length, UTF_8)).replaceFirst(""));
      }
    };
  }

  /** In a fork: has it end when the JVM that forked it does. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public static void endWithParent() {
    ProcessHandle.current().parent().ifPresent(p -> p.onExit().thenRun(() -> System.exit(1)));
  }

  /** JMH hands back the fork's failure as a suppressed exception of the cause. */
  public static String reason(RunnerException failure) {
    Throwable cause = failure.getCause() == null ? failure : failure.getCause();
    return String.valueOf(cause.getSuppressed().length > 0 ? cause.getSuppressed()[0] : cause);
  }
}
