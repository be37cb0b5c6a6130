package dev.redblue.runtime.internal.store;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.redblue.runtime.internal.os.NativeMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** Slow memory as one flat off-heap segment. It needs no JVM flags. */
public final class ArenaMemory implements SlowMemory, SlowMemory.Port {
  private final Arena arena = Arena.ofShared();
  private final MemorySegment segment;

  /** Reserves room for so many doubles. */
  public ArenaMemory(long doubles) {
    segment = NativeMemory.allocate(arena, doubles * Double.BYTES);
  }

  /** All of it. */
  public MemorySegment segment() {
    return segment;
  }

  @Override
  public Port port() {
    return this;
  }

  @Override
  public void save(long place, double[] source, int offset, int length) {
    MemorySegment.copy(source, offset, segment, JAVA_DOUBLE, place * Double.BYTES, length);
  }

  @Override
  public void load(long place, double[] target, int offset, int length) {
    MemorySegment.copy(segment, JAVA_DOUBLE, place * Double.BYTES, target, offset, length);
  }

  @Override
  public void release() {}

  @Override
  public void close() {
    arena.close();
  }
}
