package dev.redblue.runtime.internal.disk;

import dev.redblue.runtime.internal.os.NativeMemory;
import dev.redblue.runtime.internal.store.MovePipeline;
import dev.redblue.runtime.support.BlockFile;
import dev.redblue.runtime.support.FileShape;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads ahead and writes behind for one pass, by its {@link DiskSchedule}.
 *
 * <p>Three threads walk the batches in order. The first gives each its chunks of the buffer as they
 * come free; in any other order a later batch could take the room that an earlier one waits for.
 * The second reads a batch once the saves that it needs are written. The third writes a batch once
 * its saves have filled it, one batch at a time, since two may share a block. Shades only copy.
 *
 * <p>Whatever a waiter looks at changes before {@link #signal}, which takes the waiters' lock.
 */
public final class DiskPipeline implements MovePipeline, AutoCloseable {
  private final DiskSchedule schedule;
  private final IoThreads io;
  private final Arena arena = Arena.ofShared();
  private final MemorySegment memory;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private final Deque<Integer> free = new ArrayDeque<>();
  private final LongAdder read = new LongAdder();
  private final LongAdder written = new LongAdder();
  private final CompletableFuture<?>[] threads;
  private volatile boolean stopped;
  private volatile boolean allWritten;
  private volatile @Nullable RuntimeException failure;

  /** Starts reading. The caller must not be pinned. */
  public DiskPipeline(MoveOrder order, DiskMemory store) {
    schedule = new DiskSchedule(order, store.bufferBytes);
    io = store.threads;
    long needed = schedule.batches.stream().mapToLong(schedule::chunksOf).sum();
    while (free.size() < Math.min(needed, schedule.chunks)) {
      free.add(free.size());
    }
    MemorySegment room =
        NativeMemory.allocate(arena, (long) free.size() * schedule.chunk + FileShape.BLOCK);
    memory = room.asSlice(Math.floorMod(-room.address(), FileShape.BLOCK));
    threads =
        Stream.<Runnable>of(this::allocate, this::readAhead, this::writeBehind)
            .map(this::start)
            .toArray(CompletableFuture<?>[]::new);
  }

  private CompletableFuture<?> start(Runnable loop) {
    Runnable guarded =
        () -> {
          try {
            loop.run();
          } catch (RuntimeException | Error e) {
            failure = e instanceof RuntimeException own ? own : new IllegalStateException(e);
            abort();
          }
        };
    return CompletableFuture.runAsync(
        guarded, Thread.ofPlatform().name("redblue-disk").daemon()::start);
  }

  private void allocate() {
    Footprint reads = new Footprint(false, schedule.chunk);
    Footprint writes = new Footprint(true, schedule.chunk);
    for (Batch batch : schedule.batches) {
      BatchBuffer buffer = new BatchBuffer(schedule, batch, batch.writes ? writes : reads, memory);
      if (!await(() -> take(buffer.chunks))) {
        return;
      }
      batch.buffer = buffer;
      signal();
    }
  }

  private boolean take(int[] chunks) {
    if (free.size() < chunks.length) {
      return false;
    }
    for (int i = 0; i < chunks.length; i++) {
      chunks[i] = free.pop();
    }
    return true;
  }

  private void readAhead() {
    for (Batch batch : schedule.batches) {
      if (!batch.writes) {
        Batch needs = batch.needs;
        if (!await(() -> batch.buffer != null && (needs == null || needs.done))) {
          return;
        }
        transfer(batch);
      }
    }
  }

  /** Room is claimed first, or writes that come in no order would scatter a file over the disk. */
  private void writeBehind() {
    schedule.written.forEach((file, extents) -> reserve((BlockFile) file, extents));
    for (Batch batch : schedule.batches) {
      if (batch.writes) {
        if (!await(() -> batch.buffer != null && batch.unfilled.get() == 0)) {
          return;
        }
        transfer(batch);
        leave(batch);
      }
    }
    allWritten = !stopped;
    signal();
  }

  private static void reserve(BlockFile file, BitSet extents) {
    for (int from = extents.nextSetBit(0); from >= 0; ) {
      int to = extents.nextClearBit(from);
      file.reserve((long) from * DiskSchedule.EXTENT, (long) (to - from) * DiskSchedule.EXTENT);
      from = extents.nextSetBit(to);
    }
  }

  private void transfer(Batch batch) {
    BatchBuffer buffer = Objects.requireNonNull(batch.buffer);
    List<BatchBuffer.Request> requests = buffer.requests();
    if (batch.writes) {
      List<BatchBuffer.Request> partial = buffer.partlyFilled(requests);
      io.forEach(
          partial.size(), index -> read.add(stopped ? 0 : buffer.complete(partial.get(index))));
    }
    io.transfer(requests.stream().map(buffer::blocks).toList(), batch.writes, () -> stopped);
    (batch.writes ? written : read).add(batch.bytes);
    batch.done = !stopped;
    signal();
  }

  /** A wait for the disk counts as a part of its move. */
  @Override
  public DiskPort port(int shade, LongConsumer waited) {
    return new DiskPort(
        schedule.order.moves.stream().filter(move -> move.shade == shade).iterator(), this::move);
  }

  /** Does nothing once the pass is aborted, since the shade then stops. */
  private void move(DiskMove move, MemorySegment value) {
    Spans spans = schedule.spans(move);
    for (DiskMove.Part part = move.first; part != null; part = part.next) {
      Batch batch = part.batch;
      if (!await(() -> batch.writes ? batch.buffer != null : batch.done)) {
        requireSound();
        return;
      }
      Objects.requireNonNull(batch.buffer).copy(part, spans, value);
      if (move.saves && batch.unfilled.decrementAndGet() == 0) {
        signal();
      }
      leave(batch);
    }
  }

  private void leave(Batch batch) {
    if (batch.users.decrementAndGet() == 0) {
      int[] chunks = Objects.requireNonNull(batch.buffer).chunks;
      batch.buffer = null;
      lock.lock();
      try {
        for (int chunk : chunks) {
          free.push(chunk);
        }
        changed.signalAll();
      } finally {
        lock.unlock();
      }
    }
  }

  @Override
  public void finish() {
    await(() -> allWritten);
    requireSound();
  }

  private void requireSound() {
    RuntimeException cause = failure;
    if (cause != null) {
      throw cause;
    }
  }

  /** Returns false if the pass has ended. */
  private boolean await(BooleanSupplier condition) {
    lock.lock();
    try {
      while (!stopped && !condition.getAsBoolean()) {
        changed.awaitUninterruptibly();
      }
      return !stopped;
    } finally {
      lock.unlock();
    }
  }

  private void signal() {
    lock.lock();
    try {
      changed.signalAll();
    } finally {
      lock.unlock();
    }
  }

  @Override
  public void abort() {
    stopped = true;
    signal();
  }

  /** The bytes that it asked the disk for. */
  public long readBytes() {
    return read.sum();
  }

  /** The bytes that it gave the disk. */
  public long writtenBytes() {
    return written.sum();
  }

  /** Waits for the requests under way, and frees the buffer. */
  @Override
  public void close() {
    abort();
    CompletableFuture.allOf(threads).join();
    arena.close();
  }
}
