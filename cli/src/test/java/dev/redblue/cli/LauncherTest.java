package dev.redblue.cli;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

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
