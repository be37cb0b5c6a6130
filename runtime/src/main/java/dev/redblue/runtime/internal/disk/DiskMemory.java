package dev.redblue.runtime.internal.disk;

import static dev.redblue.runtime.support.FileShape.BLOCK;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.redblue.runtime.internal.store.SlowMemory;
import dev.redblue.runtime.support.BlockFile;
import dev.redblue.runtime.support.FileShape;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Slow memory in a file, after its {@link StoreHeader}. Its ports wait for the disk at every call,
 * so a pass moves its values through a {@link DiskPipeline} instead.
 */
public final class DiskMemory implements SlowMemory, SlowMemory.Port {
  private static final int WINDOW = 1 << 20;

  final BlockFile file;
  final IoThreads threads = new IoThreads();
  final long bufferBytes;
  private final long doubles;
  private @Nullable MemorySegment window;

  /** Takes over a store's file. Passes get so many bytes to read ahead and write behind. */
  public DiskMemory(BlockFile file, long doubles, long bufferBytes) {
    this.doubles = doubles;
    this.file = file;
    this.bufferBytes = bufferBytes;
  }

  /** Its file. */
  public FileShape shape() {
    return file;
  }

  /** Where a place lies in the file. */
  static long position(long place) {
    return StoreHeader.BYTES + place * Double.BYTES;
  }

  @Override
  public Port port() {
    return this;
  }

  @Override
  public void save(long place, double[] source, int offset, int length) {
    threads.run(() -> move(place, source, offset, length, true));
  }

  @Override
  public void load(long place, double[] target, int offset, int length) {
    threads.run(() -> move(place, target, offset, length, false));
  }

  private synchronized void move(
      long place, double[] array, int offset, int length, boolean saves) {
    Objects.checkFromIndexSize(place, length, doubles);
    if (window == null) {
      window = Arena.ofAuto().allocate(WINDOW, BLOCK);
    }
    for (int done = 0; done < length; ) {
      long position = position(place + done);
      int skipped = (int) (position % BLOCK);
      int count = Math.min(length - done, (WINDOW - skipped) / Double.BYTES);
      long blocks = Math.ceilDiv(skipped + (long) count * Double.BYTES, BLOCK);
      MemorySegment part = window.asSlice(0, blocks * BLOCK);
      file.read(part, position - skipped);
      if (saves) {
        MemorySegment.copy(array, offset + done, part, JAVA_DOUBLE, skipped, count);
        file.write(part, position - skipped);
      } else {
        MemorySegment.copy(part, JAVA_DOUBLE, skipped, array, offset + done, count);
      }
      done += count;
    }
  }

  @Override
  public void release() {}

  /** Returns once every finished pass's saves would survive a power cut. */
  public void flush() {
    threads.run(file::flush);
  }

  @Override
  public void close() {
    threads.close();
    file.close();
  }
}
