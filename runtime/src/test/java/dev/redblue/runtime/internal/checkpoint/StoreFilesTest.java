package dev.redblue.runtime.internal.checkpoint;

import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.runtime.internal.store.ChronicleLayout;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreFilesTest {
  private static final long DOUBLES = 1 << 20;

  @TempDir Path folder;

  private StoreFiles files() {
    return new StoreFiles(folder.resolve("store"));
  }

  @Test
  void oldStoreStaysWhereTheNewOneLacksChroniclesSpareTenth() throws IOException {
    new StoreCreation(files(), new StoreKind.Chronicle(1), 0).run(Long.MAX_VALUE / 2, null);
    byte[] old = Files.readAllBytes(files().store());
    long free = ChronicleLayout.bytes(DOUBLES) * 21 / 20 - old.length;

    assertThatThrownBy(
            () -> new StoreCreation(files(), new StoreKind.Chronicle(DOUBLES), 0).run(free, null))
        .hasMessageContaining("but its disk has");
    assertThat(files().store()).hasBinaryContent(old);
  }

  @Test
  void oldStoreStaysWhereTheNewOneCannotBeMade() throws IOException {
    new StoreCreation(files(), new StoreKind.Chronicle(1), 0).run(Long.MAX_VALUE / 2, null);
    byte[] old = Files.readAllBytes(files().store());
    Files.createDirectory(files().draft());

    assertThatThrownBy(
            () ->
                new StoreCreation(files(), new StoreKind.Chronicle(DOUBLES), 0)
                    .run(Long.MAX_VALUE / 2, null))
        .isInstanceOf(IOException.class);
    assertThat(files().store()).hasBinaryContent(old);
  }

  @Test
  void lockIsOnTheFileThatHasTheName() throws IOException {
    AtomicBoolean first = new AtomicBoolean(true);
    Runnable holderLeaves =
        () -> assertThat(!first.getAndSet(false) || files().lock().toFile().delete()).isTrue();

    try (StoreLock _ = StoreLock.take(files(), holderLeaves);
        FileChannel rival = FileChannel.open(files().lock(), WRITE)) {
      assertThatThrownBy(rival::tryLock).isInstanceOf(OverlappingFileLockException.class);
    }
    assertThat(folder).isEmptyDirectory();
  }
}
