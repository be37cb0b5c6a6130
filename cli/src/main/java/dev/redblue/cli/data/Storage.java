package dev.redblue.cli.data;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.redblue.cli.Units;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.WholeFile;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Where operands and results live: in plain arrays, or in mapped files when they may exceed the
 * heap. The collector unmaps those, so that none goes away under a worker.
 */
public final class Storage {
  private static final int LARGEST_ARRAY = Integer.MAX_VALUE - 8;
  private static final int CHUNK = 1 << 20;

  /** The share of the heap that a collector with generations can give to lasting arrays. */
  private static final double LASTING_SHARE = 0.66;

  private final @Nullable Path directory;
  private final long heapBytes;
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
    return new Storage(file.toAbsolutePath().getParent(), 0);
  }

  boolean isMapped() {
    return directory != null;
  }

  /** Where what cannot be mapped is counted: here, or else on a heap of its own. */
  Storage onHeap() {
    return isMapped() ? heap() : this;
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

  private static MemorySegment mapped(Path directory, long bytes) {
    String name = ".redblue-%x.data".formatted(ThreadLocalRandom.current().nextLong());
    try (FileChannel file =
        FileChannel.open(directory.resolve(name), CREATE_NEW, READ, WRITE, DELETE_ON_CLOSE)) {
      // Every block is claimed now: a full disk would crash a later write to a mapped hole.
      ByteBuffer zeros = ByteBuffer.allocateDirect(CHUNK);
      for (long at = 0; at < bytes; ) {
        at += file.write(zeros.clear().limit((int) Math.min(CHUNK, bytes - at)), at);
      }
      return file.map(FileChannel.MapMode.READ_WRITE, 0, bytes, Arena.ofAuto());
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
