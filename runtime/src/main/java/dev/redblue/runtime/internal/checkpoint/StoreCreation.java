package dev.redblue.runtime.internal.checkpoint;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes a new store in the place of an older one. The older one goes only once the new one stands,
 * or where the disk has room for the new one only without it.
 *
 * @param kind the new store
 * @param checkpointBytes the size of a checkpoint, or 0 if the run takes none
 */
record StoreCreation(StoreFiles files, StoreKind kind, long checkpointBytes) {
  /** Writes the plan too, if it is given a way to. */
  void run(long freeBytes, @Nullable Consumer<Path> planWriter) throws IOException {
    List<Path> old = files.ownFiles();
    if (planWriter != null) {
      files.requireNoForeignFiles();
    }
    long reclaimed = 0;
    for (Path file : old) {
      reclaimed += Files.isSymbolicLink(file) ? 0 : Files.size(file);
    }
    // A checkpoint is written while the last one stands.
    long needed = kind.bytes() + 2 * checkpointBytes;
    if (needed > freeBytes + reclaimed) {
      throw new InputException(
          "%s needs %d bytes, but its disk has %d free"
              .formatted(files.store(), needed, freeBytes + reclaimed));
    }
    try {
      if (needed > freeBytes) {
        delete(old);
      }
      kind.create(files.draft());
      delete(old);
      if (planWriter != null) {
        planWriter.accept(files.plan());
      }
      Files.move(files.draft(), files.store(), ATOMIC_MOVE);
      files.flushNames();
    } finally {
      Files.deleteIfExists(files.draft());
    }
  }

  private static void delete(List<Path> files) throws IOException {
    for (Path file : files) {
      Files.deleteIfExists(file);
    }
  }
}
