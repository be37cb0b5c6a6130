package dev.redblue.runtime.internal.disk;

import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.store.SlowMemory;
import dev.redblue.runtime.support.FileTransfer;
import java.lang.foreign.MemorySegment;
import java.util.Iterator;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One shade's moves in a pass on a disk. Each call makes the next, as the schedule has it. */
public final class DiskPort implements SlowMemory.Port {
  private final Iterator<DiskMove> moves;
  private final BiConsumer<DiskMove, MemorySegment> pipeline;
  private final LineBuffers buffers = new LineBuffers();
  private final FileTransfer.Mover mover =
      new FileTransfer.Mover() {
        @Override
        public MemorySegment buffer(long bytes, boolean floats) {
          return buffers.of(bytes, floats);
        }

        @Override
        public void move(MemorySegment buffer) {
          pipeline.accept(moves.next(), buffer);
        }
      };

  DiskPort(Iterator<DiskMove> moves, BiConsumer<DiskMove, MemorySegment> pipeline) {
    this.moves = moves;
    this.pipeline = pipeline;
  }

  @Override
  public @Nullable Transfer carrying(@Nullable Transfer transfer) {
    return transfer instanceof FileTransfer files
        ? (node, memory, offset) -> files.copy(node, memory, offset, mover)
        : transfer;
  }

  @Override
  public void save(long place, double[] source, int offset, int length) {
    load(place, source, offset, length);
  }

  @Override
  public void load(long place, double[] target, int offset, int length) {
    mover.move(
        MemorySegment.ofArray(target)
            .asSlice((long) offset * Double.BYTES, (long) length * Double.BYTES));
  }

  @Override
  public void release() {}
}
