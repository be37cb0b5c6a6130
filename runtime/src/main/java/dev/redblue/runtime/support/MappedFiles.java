package dev.redblue.runtime.support;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.redblue.runtime.internal.disk.DirectFile;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Mapped files that can be traced back from their memory, so that a plan on a disk reads and writes
 * them by explicit I/O. The collector unmaps and closes them, so none goes away under a worker.
 */
public final class MappedFiles {
  private static final Map<MemorySegment.Scope, Mapping> MAPPED =
      Collections.synchronizedMap(new WeakHashMap<>());

  private record Mapping(DirectFile file, long address, boolean blank) {}

  /**
   * A byte of a file.
   *
   * @param blank whether the file was made for one result, and so has that result's zeros already
   */
  public record Place(FileShape file, long offset, boolean blank) {}

  private MappedFiles() {}

  /** Maps all of a file, which may then lose its name. */
  public static MemorySegment map(Path path, boolean writable) throws IOException {
    return map(path, writable, false);
  }

  private static MemorySegment map(Path path, boolean writable, boolean blank) throws IOException {
    try (FileChannel file =
        writable ? FileChannel.open(path, READ, WRITE) : FileChannel.open(path)) {
      MapMode mode = writable ? MapMode.READ_WRITE : MapMode.READ_ONLY;
      MemorySegment whole = file.map(mode, 0, file.size(), Arena.ofAuto());
      MAPPED.put(
          whole.scope(), new Mapping(DirectFile.open(path, writable), whole.address(), blank));
      return whole;
    }
  }

  /** Where a segment starts in its file, or null if it was not mapped here. */
  public static @Nullable Place locate(MemorySegment segment) {
    Mapping mapping = segment.isMapped() ? MAPPED.get(segment.scope()) : null;
    return mapping == null
        ? null
        : new Place(mapping.file, segment.address() - mapping.address, mapping.blank);
  }

  /** Whether two segments of different mappings have a byte of a file in common. */
  public static boolean overlap(MemorySegment one, MemorySegment other) {
    Place first = locate(one);
    Place second = first == null ? null : locate(other);
    return first != null
        && second != null
        && !one.scope().equals(other.scope())
        && ((DirectFile) first.file).isSameFile((DirectFile) second.file)
        && first.offset < second.offset + other.byteSize()
        && second.offset < first.offset + one.byteSize();
  }

  /** Fills a new file up with zeros, claims every block of it, and maps it for one result. */
  public static MemorySegment create(Path path, long bytes) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      long start = file.length();
      file.setLength(bytes);
      try (DirectFile direct = DirectFile.open(path, true)) {
        // A full disk would crash a later write to a mapped hole.
        byte[] zeros = new byte[direct.reserve(0, bytes) ? 0 : 1 << 20];
        file.seek(start);
        for (long at = start; at < bytes && zeros.length > 0; at += zeros.length) {
          file.write(zeros, 0, (int) Math.min(zeros.length, bytes - at));
        }
      }
    }
    return map(path, true, true);
  }

  /** Stands for a file that does not exist yet, and is equal to no other. */
  public static FileShape imagine(long bytes) {
    return new FileShape() {
      @Override
      public long size() {
        return bytes;
      }

      @Override
      public int readBlock() {
        return DirectFile.usualReadBlock();
      }
    };
  }
}
