package dev.redblue.cli;

import dev.redblue.runtime.support.Cluster;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what a command throws into a message and an exit status. Only a defect shows a trace. */
final class Failures {
  private static final Duration LEADERS_TURN = Duration.ofMillis(1500);

  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean json;

  Failures(PrintWriter out, PrintWriter err, String[] args) {
    this.out = out;
    this.err = err;
    this.json = List.of(args).contains("--json");
  }

  int report(Throwable failure) {
    String message = Objects.toString(failure.getMessage(), failure.toString());
    if (!Cluster.isLeader()) {
      // If process 0 has failed too, it speaks for all and ends the job meanwhile.
      LockSupport.parkNanos(LEADERS_TURN.toNanos());
    }
    if (Interrupts.happened()) {
      return say(Subcommand.INTERRUPTED, "interrupted");
    }
    return switch (failure) {
      case ParameterException mistake -> {
        say(Subcommand.UNUSABLE, message);
        UnmatchedArgumentException.printSuggestions(mistake, err);
        String command = mistake.getCommandLine().getCommandSpec().qualifiedName();
        err.println("See '" + command + " --help'.");
        yield Subcommand.UNUSABLE;
      }
      case InputException _ -> say(Subcommand.UNUSABLE, message);
      case UncheckedIOException _, IOException _ -> say(Subcommand.FAILED, message);
      case OutOfMemoryError _ ->
          say(
              Subcommand.FAILED,
              "out of memory (%s) with a heap of %s; REDBLUE_JAVA_OPTS=-Xmx16g sets another"
                  .formatted(message, Units.bytes(Runtime.getRuntime().maxMemory())));
      default -> {
        boolean ours = failure.getClass().getName().startsWith("dev.redblue.");
        say(Subcommand.FAILED, ours ? message : "internal error: " + failure);
        if (!ours) {
          failure.printStackTrace(err);
        }
        yield Subcommand.FAILED;
      }
    };
  }

  private int say(int status, String cause) {
    String message =
        Cluster.joined().map(cluster -> "process " + cluster.process() + ": ").orElse("") + cause;
    Terminal.clearProgress();
    err.println("redblue: " + Messages.printable(message));
    if (json) {
      out.println(Json.of(Map.of("error", message)));
    }
    return status;
  }
}
