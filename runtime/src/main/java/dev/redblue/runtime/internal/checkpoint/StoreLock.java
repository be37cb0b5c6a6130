package dev.redblue.runtime.internal.checkpoint;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps two plans from using one store file. The system lets go of it when its process dies.
 *
 * <p>The holder unlinks the file as it leaves. So a process that opened the file before that, and
 * locks it afterwards, holds a file without a name, while a third makes a new one. A lock therefore
 * counts only if the name, opened again, leads to the locked file.
 */
final class StoreLock implements AutoCloseable {
  /** Closing any channel to a file drops all the process's locks on it, so no other may open it. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel locked;
  private final FileChannel reopened;

  private StoreLock(Path file, FileChannel locked, FileChannel reopened) {
    this.file = file;
    this.locked = locked;
    this.reopened = reopened;
  }

  static StoreLock take(StoreFiles files) throws IOException {
    return take(files, () -> {});
  }

  /** The hook runs between opening and locking, where a test puts another process's steps. */
  static StoreLock take(StoreFiles files, Runnable opened) throws IOException {
    Path given = files.lock().toAbsolutePath();
    Path folder = given.getParent();
    Path file = folder == null ? given : folder.toRealPath().resolve(given.getFileName());
    if (!HELD.add(file)) {
      throw inUse(files);
    }
    try {
      while (true) {
        FileChannel locked = FileChannel.open(file, CREATE, WRITE);
        FileChannel reopened = null;
        boolean held = false;
        try {
          opened.run();
          if (locked.tryLock() == null) {
            throw inUse(files);
          }
          reopened = FileChannel.open(file, CREATE, WRITE);
          held = isLockedHere(reopened);
          if (held) {
            return new StoreLock(file, locked, reopened);
          }
        } finally {
          if (!held) {
            locked.close();
            if (reopened != null) {
              reopened.close();
            }
          }
        }
      }
    } catch (IOException | RuntimeException e) {
      HELD.remove(file);
      throw e;
    }
  }

  /** The JVM tells its own locks apart by file, not by name. */
  private static boolean isLockedHere(FileChannel channel) throws IOException {
    try {
      var _ = channel.tryLock();
      return false;
    } catch (OverlappingFileLockException same) {
      return true;
    }
  }

  private static InputException inUse(StoreFiles files) {
    return new InputException(files.store() + " is in use by another run");
  }

  @Override
  public void close() {
    try (locked;
        reopened) {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      HELD.remove(file);
    }
  }
}
