package dev.redblue.runtime.internal.disk;

import static dev.redblue.runtime.support.FileShape.BLOCK;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DirectFileTest {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void raggedFileKeepsItsSizeUnderDirectAndPlainIo(boolean direct, @TempDir Path folder)
      throws IOException {
    byte[] bytes = new byte[2 * BLOCK + 100];
    new SplittableRandom(1).nextBytes(bytes);
    Path path = Files.write(folder.resolve("data"), bytes);
    try (DirectFile file = direct ? DirectFile.open(path, true) : DirectFile.openPlain(path, true);
        Arena arena = Arena.ofConfined()) {
      MemorySegment buffer = arena.allocate(2 * BLOCK, BLOCK);
      file.read(buffer, BLOCK);
      assertThat(buffer.asSlice(0, BLOCK + 100).toArray(JAVA_BYTE))
          .isEqualTo(Arrays.copyOfRange(bytes, BLOCK, bytes.length));
      file.write(buffer.fill((byte) 7), BLOCK);
      file.flush();
    }
    Arrays.fill(bytes, BLOCK, bytes.length, (byte) 7);
    assertThat(path).hasBinaryContent(bytes);
  }

  @Test
  void fileThatWasCutShortDoesNotGrowBack(@TempDir Path folder) throws IOException {
    Path path = Files.write(folder.resolve("data"), new byte[4 * BLOCK]);
    try (DirectFile file = DirectFile.open(path, true);
        Arena arena = Arena.ofConfined()) {
      Files.write(path, new byte[100]);
      assertThatThrownBy(() -> file.write(arena.allocate(BLOCK, BLOCK), 3 * BLOCK))
          .hasMessageContaining("cannot write it: it ends after 100 bytes");
      assertThatThrownBy(() -> file.reserve(0, 4 * BLOCK)).hasMessageContaining("100 bytes");
    }
    assertThat(path).hasSize(100);
  }
}
