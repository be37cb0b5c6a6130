package dev.redblue.runtime.internal.checkpoint;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps two plans from using one store file. The system lets go of it when its process dies. */
final class StoreLock implements AutoCloseable {
  /** Closing any channel to a file drops all the process's locks on it, so none is opened twice. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  private StoreLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  static StoreLock take(StoreFiles files) throws IOException {
    Path given = files.lock().toAbsolutePath();
    Path folder = given.getParent();
    Path file = folder == null ? given : folder.toRealPath().resolve(given.getFileName());
    if (HELD.add(file)) {
      FileChannel channel = null;
      boolean locked = false;
      try {
        channel = FileChannel.open(file, CREATE, WRITE);
        locked = channel.tryLock() != null;
        if (locked) {
          return new StoreLock(file, channel);
        }
      } finally {
        if (!locked) {
          HELD.remove(file);
          if (channel != null) {
            channel.close();
          }
        }
      }
    }
    throw new InputException(files.store() + " is in use by another run");
  }

  @Override
  public void close() {
    try (channel) {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      HELD.remove(file);
    }
  }
}
