package dev.redblue.cli;

import dev.redblue.cli.data.DataFiles;
import dev.redblue.runtime.support.Cluster;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.WholeFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command's mixin for all that it says: results on standard output, the rest on the other. */
public final class Output {
  private static final Pattern DESCRIPTOR = Pattern.compile("/(?:dev|proc/self)/fd/(\\d+)");
  private static final Path OWN_DESCRIPTORS = Path.of("/proc/self/fd");

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  private final Set<Path> files = new HashSet<>();
  private final List<Path> sideFiles = new ArrayList<>();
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
      requireOpenForWriting(file);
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

  /** The same for a file that is no result, such as a report, and so may not replace an input. */
  public void willWriteAside(@Nullable Path file) {
    willWrite(file);
    keepApart(file);
  }

  /** Refuses from now on to read a file that the command will fill with something else. */
  public void keepApart(@Nullable Path file) {
    if (file != null && Files.isRegularFile(file)) {
      sideFiles.add(file);
    }
  }

  /** Says that an input is being read, unless it is about to be lost. */
  public void willRead(Path file) {
    for (Path other : sideFiles) {
      if (isSameFile(DataFiles.fileOf(file), other)) {
        throw new InputException(other + " is an input, and a report or a store would replace it");
      }
    }
    progress("reading " + file);
  }

  private static boolean isSameFile(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException _) {
      // Reading it will say what is wrong.
      return false;
    }
  }

  /**
   * A descriptor that the user did not open may be one of the JVM's, for reading its own classes,
   * and Linux would let us write to the file behind it. The mode of its link tells how it is open.
   */
  private static void requireOpenForWriting(Path file) {
    Matcher descriptor = DESCRIPTOR.matcher(file.toAbsolutePath().normalize().toString());
    if (descriptor.matches() && Files.isDirectory(OWN_DESCRIPTORS)) {
      String number = descriptor.group(1);
      if (!isWritableLink(OWN_DESCRIPTORS.resolve(number))) {
        throw new InputException(
            file + ": cannot write it: descriptor " + number + " is not open for writing");
      }
    }
  }

  private static boolean isWritableLink(Path link) {
    try {
      return Files.getPosixFilePermissions(link, LinkOption.NOFOLLOW_LINKS)
          .contains(PosixFilePermission.OWNER_WRITE);
    } catch (IOException _) {
      return false;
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

  /** Tells the user of something done on their behalf. In a cluster, one process speaks for all. */
  public void note(String message) {
    if (!Cluster.isLeader()) {
      return;
    }
    Terminal.clearProgress();
    command.commandLine().getErr().println("redblue: " + Messages.printable(message));
  }

  /** Whether anybody sees {@link #progress}. */
  public boolean showsProgress() {
    return Terminal.isInteractive();
  }

  /** Shows what long work is doing, on a terminal only. Any thread may call it, at any rate. */
  public void progress(String status) {
    Terminal.progress(status);
  }
}
