package dev.redblue.scheduler.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class WholeFileTest {
  @TempDir Path folder;

  @Test
  void aFailureWhileWritingLeavesTheOldFileAndNothingElse() throws IOException {
    Path file = Files.writeString(folder.resolve("out"), "old");
    WholeFile.Content<Writer> failing =
        out -> {
          out.write("new");
          out.flush();
          assertThat(file).hasContent("old");
          throw new IOException("No space left on device");
        };
    assertThatThrownBy(() -> WholeFile.writeText(file, failing))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessage(file + ": cannot write it: No space left on device");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("out");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aLinkAndPermissionsSurvive() throws IOException {
    Path file = Files.writeString(folder.resolve("real"), "old");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("real"));
    WholeFile.writeText(link, out -> out.write("new"));
    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("new");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void anUnusablePlaceIsRefusedBeforeTheWork() {
    assertThatThrownBy(() -> WholeFile.requireWritable(folder.resolve("absent/out")))
        .isInstanceOf(InputException.class);
    assertThatThrownBy(() -> WholeFile.requireWritable(folder)).hasMessageContaining("directory");
    WholeFile.requireWritable(folder.resolve("out"));
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void onlyTheDraftOfADeadProcessIsRemoved(@TempDir Path place) throws Exception {
    Process dead = new ProcessBuilder("true").start();
    dead.waitFor();
    try (WholeFile live = WholeFile.begin(place.resolve("out"))) {
      String name = live.draft().getFileName().toString();
      String left = name.replace("-" + ProcessHandle.current().pid() + "-", "-" + dead.pid() + "-");
      Files.createFile(place.resolve(left));
      Path foreign = Files.createFile(place.resolve(left.replace("redblue-", "redblue-0")));
      WholeFile.removeAbandonedDrafts(place.resolve("out"));
      assertThat(place.toFile().listFiles())
          .containsExactlyInAnyOrder(live.draft().toFile(), foreign.toFile());
    }
  }
}
