package dev.redblue.runtime;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.redblue.runtime.support.BlockFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * A disk with a volatile cache, which fails for good at a chosen request. Of the blocks that were
 * written since the last flush, about half are then lost.
 */
final class SimulatedDisk implements BlockFile {
  private final BlockFile file;
  private final SplittableRandom random;
  private final String cause;
  private final Map<Long, byte[]> flushed = new HashMap<>();
  private final MemorySegment block = Arena.ofAuto().allocate(BLOCK, BLOCK);
  private int requestsLeft;

  SimulatedDisk(BlockFile file, int requests, String cause) {
    this.file = file;
    this.cause = cause;
    requestsLeft = requests;
    random = new SplittableRandom(requests);
  }

  private void request() {
    if (--requestsLeft == 0) {
      flushed.forEach(
          (position, bytes) -> {
            if (random.nextBoolean()) {
              file.write(block.copyFrom(MemorySegment.ofArray(bytes)), position);
            }
          });
    }
    if (requestsLeft <= 0) {
      throw new UncheckedIOException(cause, new IOException(cause));
    }
  }

  @Override
  public synchronized void read(MemorySegment buffer, long position) {
    request();
    file.read(buffer, position);
  }

  @Override
  public synchronized void write(MemorySegment buffer, long position) {
    request();
    for (long at = position; at < position + buffer.byteSize(); at += BLOCK) {
      if (!flushed.containsKey(at)) {
        file.read(block, at);
        flushed.put(at, block.toArray(JAVA_BYTE));
      }
    }
    file.write(buffer, position);
  }

  @Override
  public synchronized void flush() {
    request();
    flushed.clear();
  }

  @Override
  public boolean reserve(long position, long bytes) {
    return false;
  }

  @Override
  public long size() {
    return file.size();
  }

  @Override
  public int readBlock() {
    return file.readBlock();
  }

  @Override
  public void close() {
    file.close();
  }
}
