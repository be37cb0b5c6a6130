package dev.redblue.runtime.internal.disk;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.runtime.support.BlockFile;
import dev.redblue.runtime.support.FileShape;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Many short requests at once, held against the file as a plain reader finds it. */
class IoThreadsTest {
  private static final int BLOCK = FileShape.BLOCK;
  private static final int BLOCKS = 500;

  /** The last block reaches past the end. */
  private final byte[] bytes = new byte[BLOCKS * BLOCK - 100];

  private final MemorySegment memory = Arena.ofAuto().allocate((long) BLOCKS * BLOCK, BLOCK);
  @AutoClose private final IoThreads threads = new IoThreads();
  private Path path;

  @BeforeEach
  void makeFile(@TempDir Path folder) throws IOException {
    path = Files.write(folder.resolve("blocks"), bytes);
    new SplittableRandom(0).nextBytes(bytes);
    memory.copyFrom(MemorySegment.ofArray(bytes));
  }

  private List<BlockRequest> scattered(BlockFile file) {
    return LongStream.range(0, BLOCKS)
        .map(i -> i * 7 % BLOCKS * BLOCK)
        .mapToObj(at -> new BlockRequest(file, memory.asSlice(at, BLOCK), at))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everyBlockArrives(boolean direct) throws IOException {
    try (DirectFile file =
        direct ? DirectFile.open(path, true) : DirectFile.openPlain(path, true)) {
      threads.transfer(scattered(file), true, () -> false);
      assertThat(Files.readAllBytes(path)).isEqualTo(bytes);
      memory.fill((byte) 0);
      threads.transfer(scattered(file), false, () -> false);
      assertThat(memory.asSlice(0, bytes.length).toArray(JAVA_BYTE)).isEqualTo(bytes);
    }
  }

  @Test
  void nothingBeginsOnceItIsStopped() throws IOException {
    try (DirectFile file = DirectFile.open(path, true)) {
      threads.transfer(scattered(file), true, () -> true);
    }
    assertThat(Files.readAllBytes(path)).isEqualTo(new byte[bytes.length]);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void fileThatWasCutShortIsNamedAndDoesNotGrow(boolean writes) throws IOException {
    try (DirectFile file = DirectFile.open(path, true)) {
      Files.write(path, new byte[3 * BLOCK]);
      assertThatThrownBy(
              () -> threads.transfer(scattered(file).subList(0, 200), writes, () -> false))
          .hasMessageContainingAll("blocks", "it ends after 12288 bytes");
    }
    assertThat(path).hasSize(3L * BLOCK);
  }
}
