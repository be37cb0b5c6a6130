package dev.redblue.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The script in the archive's layout, in a path with spaces and through a symbolic link. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(300)
class LauncherTest {
  @TempDir Path folder;
  private Process process;

  @BeforeEach
  void install() throws IOException {
    Path home = folder.resolve("my tools/red blue");
    for (String part : new String[] {"bin", "lib", "config"}) {
      Files.createDirectories(home.resolve(part));
    }
    Files.copy(Samples.ROOT.resolve("redblue"), home.resolve("bin/redblue"), COPY_ATTRIBUTES);
    Files.copy(Samples.ROOT.resolve("config/jvm.options"), home.resolve("config/jvm.options"));
    Files.createSymbolicLink(folder.resolve("link"), Path.of("my tools/red blue/bin/redblue"));
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().put(Attributes.Name.CLASS_PATH, classPath());
    new JarOutputStream(Files.newOutputStream(home.resolve("lib/all.jar")), manifest).close();
  }

  private static String classPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .map(entry -> Path.of(entry).toUri().toString())
        .collect(Collectors.joining(" "));
  }

  @AfterEach
  void stop() {
    process.destroyForcibly();
  }

  private void start(String jdk, String arguments) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(("./link " + arguments).split(" "));
    builder.environment().put("REDBLUE_JAVA_HOME", jdk);
    builder.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
    process = builder.directory(folder.toFile()).start();
  }

  private String errors() throws IOException {
    return process.errorReader().readAllAsString();
  }

  /** Runs a script that must succeed, as cron would: with no locale and no JVM options. */
  private String shell(String script) throws IOException, InterruptedException {
    // In a file, since this JVM's own locale may not be able to pass the script as an argument.
    Files.writeString(folder.resolve("script"), script);
    Files.writeString(folder.resolve("a.dot"), "digraph { a -> b }");
    ProcessBuilder builder = new ProcessBuilder("bash", "-e", "script");
    builder.environment().keySet().retainAll(Set.of("PATH"));
    builder.environment().put("REDBLUE_JAVA_HOME", System.getProperty("java.home"));
    process = builder.directory(folder.toFile()).redirectErrorStream(true).start();
    String output = process.inputReader(UTF_8).readAllAsString();
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "LC_ALL=POSIX", "LANG=xx_XX.UTF-8", "LANG=C.UTF-8 LC_TIME=xx_XX"})
  void pathsNeedNotBeAsciiWhateverTheLocale(String locale)
      throws IOException, InterruptedException {
    String script =
        """
        trap 'rm -r größe' EXIT
        cp -R 'my tools/red blue' größe
        cp a.dot größe/图.dot
        %s größe/bin/redblue convert größe/图.dot größe/é.dot
        test -s größe/é.dot
        """
            .formatted(locale);
    assertThat(shell(script)).contains("größe/é.dot", "2 nodes, 1 edge\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "JAVA_TOOL_OPTIONS=$flags",
        "JDK_JAVA_OPTIONS=$flags",
        "_JAVA_OPTIONS=$flags",
        "REDBLUE_JAVA_OPTS=$flags",
        "JDK_JAVA_OPTIONS=@outer"
      })
  void theUsersJvmOptionsWin(String variable) throws IOException, InterruptedException {
    String script =
        """
        flags='-XX:+UseSerialGC -XX:MaxRAMPercentage=10 -XX:+UsePerfData
          -Xlog:gc:file=gc.log -XX:+PrintCommandLineFlags'
        echo "$flags" >inner
        echo -XX:VMOptionsFile=inner >outer
        %s ./link --version 2>&1 | grep -e -XX:InitialHeapSize
        """
            .formatted(variable);
    assertThat(shell(script)).contains("+UseSerialGC", "MaxRAMPercentage=10", "+UsePerfData");
    assertThat(folder.resolve("gc.log")).content().contains("Using Serial");
  }

  @Test
  void otherOptionsLeaveOurDefaults() throws IOException, InterruptedException {
    assertThat(shell("JAVA_TOOL_OPTIONS=-XX:+PrintCommandLineFlags ./link --version"))
        .contains("+UseParallelGC", "MaxRAMPercentage=60");
  }

  @Test
  void theUsersDescriptorsStayTheirs() throws IOException, InterruptedException {
    shell(
        """
        ./link convert /dev/fd/20 /dev/fd/3 --to dot 20<a.dot 3>three
        ./link convert /dev/fd/3 /dev/fd/21 --to dot 3<a.dot 20>unused 21>high 2>&-
        """);
    assertThat(folder.resolve("three")).content().contains("\"a\" -> \"b\"");
    assertThat(folder.resolve("high")).hasSameTextualContentAs(folder.resolve("three"));
    assertThat(folder.resolve("unused")).isEmptyFile();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aDescriptorForReadingIsNotWritten() throws IOException, InterruptedException {
    assertThat(shell("echo mine >kept; ./link convert a.dot /dev/fd/3 --to dot 3<kept || echo $?"))
        .endsWith("descriptor 3 is not open for writing\n2\n");
    assertThat(folder.resolve("kept")).hasContent("mine");
  }

  /** This Maven copies the jar, as the real one leaves its jars in dist/target/launcher/next. */
  @Test
  void aLaunchThatBuildsKeepsTheUsersDescriptorsAndCollector()
      throws IOException, InterruptedException {
    shell(
        """
        cd 'my tools/red blue'
        mkdir tools
        printf '#!/bin/sh\\ncp -R lib dist/target/launcher/next\\n' >tools/mvn
        chmod +x tools/mvn
        touch pom.xml
        mv bin/redblue .
        export PATH=$PWD/tools:$PATH JAVA_TOOL_OPTIONS=-XX:+UseG1GC
        ./redblue convert ../../a.dot /dev/fd/9 --to dot 9>../../nine
        cp dist/target/launcher/build.log ../..
        """);
    assertThat(folder.resolve("nine")).content().contains("\"a\" -> \"b\"");
    assertThat(folder.resolve("build.log")).content().doesNotContain("Picked up", "collectors");
  }

  @Test
  void ctrlCEndsAQuietRunAndLeavesNoOutput() throws IOException, InterruptedException {
    start(
        System.getProperty("java.home"),
        "run matmul --size 64 -k 1 --tile 64 --repeat 1000000 --out c.npy");
    while (process.isAlive() && !Files.exists(folder.resolve("cache/redblue/profile"))) {
      Thread.sleep(20);
    }
    process.toHandle().destroy();
    assertThat(errors().lines())
        .contains("redblue: interrupted")
        .allMatch(line -> line.startsWith("redblue: "));
    assertThat(process.waitFor()).isEqualTo(Subcommand.INTERRUPTED);
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("my tools", "link", "cache");
  }

  @Test
  void withoutAJdkItSaysWhatToInstall() throws IOException, InterruptedException {
    start(folder.toString(), "--version");
    assertThat(errors()).contains("a JDK 25 is needed", "Temurin 25");
    assertThat(process.waitFor()).isEqualTo(Subcommand.UNUSABLE);
  }
}
