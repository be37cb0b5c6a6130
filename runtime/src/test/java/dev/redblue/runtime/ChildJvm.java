package dev.redblue.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Starts a main class or a source file in a JVM of its own. */
final class ChildJvm {
  /** The flags for full speed and Chronicle Map. */
  static final String FLAGS = "@" + System.getProperty("redblue.root") + "/config/jvm.options";

  private ChildJvm() {}

  static Process start(List<String> flags, String main, String... arguments) throws IOException {
    return builder(flags, main, arguments).start();
  }

  static ProcessBuilder builder(List<String> flags, String main, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(flags);
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main));
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command).redirectErrorStream(true);
  }
}
