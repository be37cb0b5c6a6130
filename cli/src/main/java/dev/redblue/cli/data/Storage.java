package dev.redblue.cli.data;

import dev.redblue.cli.Units;
import dev.redblue.runtime.support.MappedFiles;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.WholeFile;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Where operands and results live: in plain arrays, or in mapped files when they may exceed the
 * heap. The collector unmaps those, so that none goes away under a worker.
 */
public final class Storage {
  private static final int LARGEST_ARRAY = Integer.MAX_VALUE - 8;

  /** The share of the heap that a collector with generations can give to lasting arrays. */
  private static final double LASTING_SHARE = 0.66;

  private final @Nullable Path directory;
  private final long heapBytes;
  private final List<MemorySegment> files = new ArrayList<>();
  private long usedBytes;

  private Storage(@Nullable Path directory, long heapBytes) {
    this.directory = directory;
    this.heapBytes = heapBytes;
  }

  /** Plain arrays. */
  public static Storage heap() {
    return heap((long) (Runtime.getRuntime().maxMemory() * LASTING_SHARE));
  }

  /** Plain arrays of at most so many bytes in all. */
  public static Storage heap(long bytes) {
    return new Storage(null, bytes);
  }

  /** Files without a name, on the disk of the given file. Even a killed run leaves none behind. */
  public static Storage beside(Path file) {
    return beside(file, Long.MAX_VALUE);
  }

  /** The same, where what cannot be mapped may take so many bytes of the heap. */
  public static Storage beside(Path file, long heapBytes) {
    return new Storage(file.toAbsolutePath().getParent(), Math.min(heapBytes, heap().heapBytes));
  }

  /** Writes the files' pages to the disk, so that a run does not wait for that. */
  public void flush() {
    files.forEach(MemorySegment::force);
  }

  /** Whether arrays lie in files. */
  public boolean isMapped() {
    return directory != null;
  }

  /** Refuses so many doubles that cannot be mapped, if the heap has no room for them. */
  public void requireHeapRoom(long doubles) {
    if (!isMapped()) {
      requireRoom(doubles);
    } else if (!heapHasRoom(doubles)) {
      throw new InputException(
          "the data needs %s that cannot lie in a file, and may take a quarter of --memory: that has room for %s"
              .formatted(Units.bytes(doubles * Double.BYTES), Units.bytes(heapBytes)));
    }
  }

  /** Where what cannot be mapped is counted: here, or else on a heap of its own. */
  Storage onHeap() {
    return isMapped() ? heap(heapBytes) : this;
  }

  /** A matrix or vector of zeros. */
  public Data zeros(Shape shape) {
    return new Data(shape, zeros(shape.doubles()));
  }

  /** So many doubles, all zero. */
  public MemorySegment zeros(long doubles) {
    requireRoom(doubles);
    if (directory == null) {
      usedBytes += doubles * Double.BYTES;
      return MemorySegment.ofArray(new double[(int) doubles]);
    }
    return mapped(directory, doubles * Double.BYTES);
  }

  /** So many floats, all zero. */
  public MemorySegment floats(long count) {
    requireRoom(directory == null && count > LARGEST_ARRAY ? count : Math.ceilDiv(count, 2));
    if (directory == null) {
      usedBytes += count * Float.BYTES;
      return MemorySegment.ofArray(new float[(int) count]);
    }
    return mapped(directory, count * Float.BYTES);
  }

  /** Whether the heap has room for so many doubles more. */
  public boolean heapHasRoom(long doubles) {
    Storage heap = onHeap();
    return doubles <= (heap.heapBytes - heap.usedBytes) / Double.BYTES;
  }

  private MemorySegment mapped(Path directory, long bytes) {
    String name = ".redblue-%x.data".formatted(ThreadLocalRandom.current().nextLong());
    Path file = directory.resolve(name);
    try {
      try {
        files.add(MappedFiles.create(Files.createFile(file), bytes));
        return files.getLast();
      } finally {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      throw WholeFile.failure(directory, e);
    }
  }

  /** Refuses, without allocating, arrays of these lengths if they cannot all be had. */
  public void requireRoom(long... lengths) {
    double bytes = 0;
    boolean pastAnArray = false;
    for (long length : lengths) {
      bytes += (double) length * Double.BYTES;
      pastAnArray |= length > LARGEST_ARRAY;
    }
    String needed = "the data needs " + Units.bytes((long) (bytes + usedBytes));
    if (directory == null && (pastAnArray || bytes > heapBytes - usedBytes)) {
      throw new InputException(
          "%s, but plain arrays have room for %s here, and 16 GiB each; --store-file PATH keeps it"
                  .formatted(needed, Units.bytes(heapBytes))
              + " on disk, and REDBLUE_JAVA_OPTS=-Xmx... enlarges the heap");
    } else if (directory != null && bytes > freeBytes(directory)) {
      throw new InputException(
          "%s, but %s has %s free".formatted(needed, directory, Units.bytes(freeBytes(directory))));
    }
  }

  private static long freeBytes(Path directory) {
    try {
      return Files.getFileStore(directory).getUsableSpace();
    } catch (IOException e) {
      throw new InputException(directory + ": cannot write there: " + Messages.reason(e), e);
    }
  }
}
