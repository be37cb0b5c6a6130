package dev.redblue.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.runtime.guest.LibraryUser;
import dev.redblue.scheduler.Graph;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jctools.queues.atomic.SpscAtomicArrayQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The library in JVMs of its own: on either path, with and without its optional dependencies. */
class ModulePathTest {
  private static final String REQUIRED =
      join(
          Stream.of(RedBlue.class, Graph.class, SpscAtomicArrayQueue.class)
              .map(ModulePathTest::location));
  private static final String USER = location(LibraryUser.class);
  private static final String OPTIONAL =
      join(
          Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
              .filter(entry -> entry.endsWith(".jar") && !REQUIRED.contains(entry))
              .filter(
                  entry ->
                      !Path.of(entry)
                          .getFileName()
                          .toString()
                          .matches("(junit|assertj|surefire|byte-buddy|opentest|apiguardian).*")));
  private static final String ADD = "--add-modules=dev.redblue.runtime";
  private static final String PROGRAM =
      """
      package app;

      import dev.redblue.runtime.*;
      import java.nio.file.Path;
      import java.util.Map;

      public class Main {
        public static void main(String[] arguments) {
          TaskGraph graph = new TaskGraph();
          Node x = graph.input("x", 1);
          Node y = graph.node("y", 1, (in, out) -> out.set(0, in.get(0, 0) + 1), x);
          try (RedBlue runtime = RedBlue.open(Settings.defaults().withPinning(true))) {
            Plan plan = runtime.plan(graph, PlanOptions.defaults().withShades(1));
            Outputs outputs = plan.run(Map.of(x, new double[] {2}));
            System.out.println(outputs.get(y)[0] + ", " + plan.placement());
            Report.of(plan, outputs.measurement()).writePage(Path.of(arguments[0], "run.html"));
          }
        }
      }
      """;

  @TempDir Path folder;

  @Test
  @EnabledOnOs(OS.LINUX)
  void aModuleRunsPinnedOnTheRequiredJarsAlone() throws Exception {
    Path descriptor =
        Files.writeString(
            folder.resolve("module-info.java"), "module app { requires dev.redblue.runtime; }");
    Path source = Files.writeString(folder.resolve("Main.java"), PROGRAM);
    String classes = folder.resolve("classes").toString();
    ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
    assertThat(
            javac.run(
                System.out,
                System.err,
                "-p",
                REQUIRED,
                "-d",
                classes,
                descriptor.toString(),
                source.toString()))
        .isZero();
    String path = join(Stream.of(REQUIRED, classes));

    assertThat(java("--enable-native-access=dev.redblue.runtime", "-p", path, "-m", "app/app.Main"))
        .singleElement()
        .asString()
        .matches("3.0, pinned to CPU \\d+");
    assertThat(folder.resolve("run.html")).content(UTF_8).contains("function timelines");
    assertThat(java("-p", path, "-m", "app/app.Main"))
        .containsExactly(
            "3.0, unpinned: pinning needs the JVM flag --enable-native-access=dev.redblue.runtime");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void excludedLibrariesAreNamedWhereTheyAreAskedFor(boolean modules) throws Exception {
    String main = LibraryUser.class.getName();
    List<String> lines =
        modules
            ? java("-p", REQUIRED, ADD, "-cp", USER, main)
            : java(ChildJvm.FLAGS, "-cp", join(Stream.of(REQUIRED, USER)), main);

    assertThat(lines)
        .contains("arena: 42.0")
        .anyMatch(line -> line.matches("chronicle refused: .*net.openhft:chronicle-map.*"))
        .contains("file: 42.0", "resume: 42.0")
        .anyMatch(line -> line.matches("dot refused: .*g.dot: .*org.graphper:graph-support-dot.*"))
        .anyMatch(line -> line.matches("meters refused: .*io.micrometer:micrometer-core.*"));
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("g.dot", "store", "store.plan", "store.checkpoint");
  }

  @Test
  void theModulesUseLibrariesOnTheClassPath() throws Exception {
    assertThat(
            java(
                ChildJvm.FLAGS,
                "--enable-native-access=dev.redblue.runtime",
                "-p",
                REQUIRED,
                ADD,
                "-cp",
                join(Stream.of(OPTIONAL, USER)),
                LibraryUser.class.getName()))
        .contains("chronicle: 42.0", "file: 42.0", "resume: 42.0", "dot: 1 edge", "meters: 1 run");
  }

  @Test
  void everyDependencyMayLieOnTheModulePath() throws Exception {
    assertThat(
            java(
                "-p",
                join(Stream.of(REQUIRED, OPTIONAL)),
                ADD + ",graph.support.dot,micrometer.core",
                "-cp",
                USER,
                LibraryUser.class.getName()))
        .contains("arena: 42.0", "dot: 1 edge", "meters: 1 run")
        .anyMatch(line -> line.matches("chronicle refused: .*its jars on the class path.*"));
  }

  private List<String> java(String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"));
    command.addAll(List.of(arguments));
    command.add(folder.toString());
    Process child = new ProcessBuilder(command).redirectErrorStream(true).start();
    List<String> lines = child.inputReader().lines().toList();
    assertThat(child.waitFor()).as("%s", String.join("\n", lines)).isZero();
    return lines;
  }

  private static String join(Stream<String> entries) {
    return entries.collect(Collectors.joining(File.pathSeparator));
  }

  private static String location(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
