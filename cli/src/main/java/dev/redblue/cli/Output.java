package dev.redblue.cli;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.io.internal.Messages;
import dev.redblue.scheduler.io.internal.WholeFile;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command's mixin for all that it says: results on standard output, the rest on the other. */
public final class Output {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  private final Set<Path> files = new HashSet<>();
  private boolean standardOutputTaken;

  /** Made by picocli. */
  public Output() {}

  /** Whether the user asked for JSON. */
  public boolean json() {
    return json;
  }

  /**
   * Refuses, before the work, an output file that cannot be written. If it is standard output, the
   * summary moves out of its way.
   */
  public void willWrite(@Nullable Path file) {
    if (file != null) {
      WholeFile.requireWritable(file);
      if (WholeFile.isStandardOutput(file)) {
        if (json || standardOutputTaken) {
          throw new InputException(file + " cannot share standard output with --json or a file");
        }
        standardOutputTaken = true;
      } else if (!WholeFile.isStream(file) && !files.add(file.toAbsolutePath().normalize())) {
        throw new InputException(file + " is named twice, and one output would replace the other");
      }
    }
  }

  /** Prints the result. */
  public void print(Summary summary) {
    out().println(json ? summary.json() : summary.text());
  }

  /** Where a result goes that is no {@link Summary}, such as a table. */
  public PrintWriter out() {
    Terminal.clearProgress();
    return standardOutputTaken ? command.commandLine().getErr() : command.commandLine().getOut();
  }

  /** Tells the user of something done on their behalf. */
  public void note(String message) {
    Terminal.clearProgress();
    command.commandLine().getErr().println("redblue: " + Messages.printable(message));
  }

  /** Shows what long work is doing, on a terminal only. Any thread may call it, at any rate. */
  public void progress(String status) {
    Terminal.progress(status);
  }
}
