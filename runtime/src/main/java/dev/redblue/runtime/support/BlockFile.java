package dev.redblue.runtime.support;

import java.lang.foreign.MemorySegment;

/**
 * A file of a fixed size that is read and written in whole blocks, by several threads at once. A
 * buffer starts on a block in memory, and may reach past the file's end within the last block.
 * Failures are {@link java.io.UncheckedIOException}s that name the file.
 */
public interface BlockFile extends FileShape, AutoCloseable {
  /** Fills the buffer. */
  void read(MemorySegment buffer, long position);

  /** Writes the buffer. */
  void write(MemorySegment buffer, long position);

  /** Claims room on the disk for a range, and returns whether the system can do that. */
  boolean reserve(long position, long bytes);

  /** Returns once all that was written would survive a power cut. */
  void flush();

  @Override
  void close();
}
