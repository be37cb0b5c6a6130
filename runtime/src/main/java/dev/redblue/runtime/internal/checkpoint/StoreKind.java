package dev.redblue.runtime.internal.checkpoint;

import dev.redblue.runtime.internal.disk.DirectFile;
import dev.redblue.runtime.internal.disk.DiskMemory;
import dev.redblue.runtime.internal.disk.StoreHeader;
import dev.redblue.runtime.internal.store.ChronicleLayout;
import dev.redblue.runtime.internal.store.ChronicleMemory;
import dev.redblue.runtime.internal.store.ChronicleSetup;
import dev.redblue.runtime.internal.store.SlowMemory;
import dev.redblue.runtime.support.BlockFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.UnaryOperator;

/** What a store file is made of, with its size. */
public sealed interface StoreKind {
  /** The room that it needs on the disk. */
  long bytes();

  /** Makes the file. */
  void create(Path file) throws IOException;

  /** Opens the file, which a killed process may have left. */
  SlowMemory open(StoreFiles files, boolean recovers) throws IOException;

  /** A Chronicle Map of so many doubles. */
  record Chronicle(long doubles) implements StoreKind {
    /** Refuses a JVM in which Chronicle cannot run. */
    public Chronicle {
      ChronicleSetup.require();
    }

    /** Chronicle wants a tenth to spare. */
    @Override
    public long bytes() {
      return ChronicleLayout.bytes(doubles) + ChronicleLayout.bytes(doubles) / 10 + 1;
    }

    @Override
    public void create(Path file) throws IOException {
      ChronicleMemory.create(doubles, file).close();
    }

    @Override
    public SlowMemory open(StoreFiles files, boolean recovers) throws IOException {
      if (!recovers) {
        return ChronicleMemory.reopen(doubles, files.store());
      }
      files.markFinished();
      return ChronicleMemory.recover(doubles, files.store());
    }
  }

  /**
   * A plain file under explicit I/O.
   *
   * @param bytes what the first run writes of it
   * @param bufferBytes for reading ahead and writing behind
   * @param disk stands between the store and its file
   */
  record Disk(StoreHeader header, long bytes, long bufferBytes, UnaryOperator<BlockFile> disk)
      implements StoreKind {
    @Override
    public void create(Path file) throws IOException {
      header.create(file);
    }

    @Override
    public SlowMemory open(StoreFiles files, boolean recovers) throws IOException {
      return new DiskMemory(
          disk.apply(DirectFile.open(files.store(), true)), header.doubles(), bufferBytes);
    }
  }
}
