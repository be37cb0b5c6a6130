package dev.redblue.runtime.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.runtime.internal.disk.DirectFile;
import dev.redblue.runtime.internal.disk.DiskMemory;
import dev.redblue.runtime.internal.disk.StoreHeader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SlowMemoryContractTest {
  @TempDir Path folder;

  enum Kind {
    ARENA,
    CHRONICLE,
    FILE,
    DISK
  }

  private SlowMemory open(Kind kind, long doubles) throws IOException {
    return switch (kind) {
      case ARENA -> new ArenaMemory(doubles);
      case CHRONICLE -> ChronicleMemory.inMemory(doubles);
      case FILE -> ChronicleMemory.create(doubles, folder.resolve("store" + doubles));
      case DISK -> {
        Path file = folder.resolve("store" + doubles);
        new StoreHeader(doubles, 0).create(file);
        yield new DiskMemory(DirectFile.open(file, true), doubles, 0);
      }
    };
  }

  @ParameterizedTest
  @EnumSource
  void behavesLikeAnArray(Kind kind) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    for (int doubles : new int[] {0, 1, 1 << 15, 600_001}) {
      try (SlowMemory memory = open(kind, doubles)) {
        SlowMemory.Port port = memory.port();
        double[] model = random.doubles(doubles).toArray();
        port.save(0, model, 0, doubles);
        for (int move = 0; move < 30; move++) {
          int place = random.nextInt(doubles + 1);
          int length = random.nextInt(Math.min(doubles - place, 1 << random.nextInt(18)) + 1);
          double[] value = random.doubles(length + 3).toArray();
          port.save(place, value, 3, length);
          System.arraycopy(value, 3, model, place, length);
        }
        double[] found = new double[doubles];
        port.load(0, found, 0, doubles);
        port.release();
        assertThat(found).isEqualTo(model);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void refusesPlacesBeyondItsEnd(Kind kind) throws IOException {
    try (SlowMemory memory = open(kind, 100)) {
      SlowMemory.Port port = memory.port();
      assertThatThrownBy(() -> port.save(93, new double[8], 0, 8))
          .isInstanceOf(IndexOutOfBoundsException.class);
      assertThatThrownBy(() -> port.load(-1, new double[8], 0, 8))
          .isInstanceOf(IndexOutOfBoundsException.class);
    }
  }

  @ParameterizedTest
  @EnumSource
  void takesSeveralThreadsAtOnce(Kind kind) throws IOException {
    int places = kind == Kind.DISK ? 1200 : 100_000;
    try (SlowMemory memory = open(kind, places)) {
      IntStream.range(0, 4)
          .parallel()
          .forEach(
              thread -> {
                SlowMemory.Port port = memory.port();
                for (int place = thread; place < places; place += 4) {
                  port.save(place, new double[] {place}, 0, 1);
                }
                port.release();
              });
      double[] expected = new double[places];
      Arrays.setAll(expected, place -> place);
      double[] found = new double[places];
      SlowMemory.Port port = memory.port();
      port.load(0, found, 0, places);
      port.release();
      assertThat(found).isEqualTo(expected);
    }
  }

  @Test
  void fileIsNoLargerThanStated() throws IOException {
    for (long doubles : new long[] {0, 40_000, 1_100_000, 4_500_000}) {
      open(Kind.FILE, doubles).close();
      assertThat(Files.size(folder.resolve("store" + doubles)))
          .isBetween(doubles * Double.BYTES, ChronicleLayout.bytes(doubles));
    }
  }
}
