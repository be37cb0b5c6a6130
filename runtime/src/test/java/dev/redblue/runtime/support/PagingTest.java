package dev.redblue.runtime.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class PagingTest {
  @Test
  @EnabledOnOs(OS.LINUX)
  void loopOverAFileKeepsFewOfItsPages(@TempDir Path folder) throws IOException {
    int doubles = 1 << 23;
    MemorySegment values =
        MappedFiles.create(
            Files.createFile(folder.resolve("paged")), (long) doubles * Double.BYTES);
    for (int i = 0; i < doubles; i += 512) {
      Paging.set(values, i, i);
    }
    List<String> maps = Files.readAllLines(Path.of("/proc/self/smaps"));
    String resident =
        maps.stream()
            .dropWhile(line -> !line.endsWith("/paged"))
            .filter(line -> line.startsWith("Rss:"))
            .findFirst()
            .orElseThrow();
    assertThat(Long.parseLong(resident.replaceAll("\\D", ""))).isBetween(1L, 32L << 10);
    assertThat(Paging.get(values, 512)).isEqualTo(512);
  }
}
