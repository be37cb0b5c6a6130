package dev.redblue.runtime.internal.disk;

import dev.redblue.runtime.support.FileShape;
import dev.redblue.runtime.support.Lines;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a pass's moves into {@link Batch}es that fit the buffer.
 *
 * <p>A batch ends as soon as it is worth a trip to the disk and its requests are long and full.
 * Where they are not, as the rows of a tile are, it grows until the tiles beside it have lengthened
 * them or the buffer is full. A load of a value that was saved just before is served from the
 * saves' batch.
 *
 * <p>At any place in the order, one batch of loads, one of saves and a small one of earlier saves
 * are in use. These three always fit, and what they leave is for reading ahead and writing behind.
 */
public final class DiskSchedule {
  /** The least buffer that works. */
  public static final long LEAST_BUFFER = 1 << 18;

  /** The unit in which room on the disk is claimed. */
  public static final int EXTENT = 1 << 20;

  private static final long MOST_BUFFER = 1L << 31;
  private static final int LARGEST_CHUNK = 1 << 20;
  private static final long LARGEST_SMALL_BATCH = 16 << 20;
  private static final long LONG_REQUEST = 128 << 10;
  private static final double FULL = 0.95;

  /** With more operations than this for each byte, overlap is worth more than long requests. */
  private static final double COMPUTE_BOUND = 20;

  final MoveOrder order;

  /** The buffer is handed out in chunks of this size. */
  final int chunk;

  final int chunks;
  final int longestSpan;

  /** By their first use. */
  final List<Batch> batches = new ArrayList<>();

  /** The extents of each file that are written. */
  final Map<FileShape, BitSet> written = new HashMap<>();

  private final long small;
  private final long largest;
  private final Side reads;
  private final Side writes;
  private final Map<Integer, DiskMove> saves = new HashMap<>();
  private @Nullable Batch earlierSaves;
  private int position;

  /** The open batch of one direction. */
  private final class Side {
    final boolean writing;
    final Footprint footprint;
    @Nullable Batch open;

    /** The largest batch of the other direction that has ended while this one was open. */
    long rival;

    /** The bytes that its moves want of its blocks. */
    long payload;

    Side(boolean writing) {
      this.writing = writing;
      footprint = new Footprint(writing, chunk);
    }

    Side other() {
      return writing ? reads : writes;
    }

    long room() {
      long theirs = Math.max(small, Math.max(rival, rounded(other().footprint.bytes)));
      return Math.min(largest, (long) chunks * chunk - small - theirs) - footprint.bytes;
    }

    DiskMove.Part add(DiskMove move, Spans spans, int from, int to, @Nullable Batch needed) {
      Batch batch = open;
      if (batch == null) {
        batch = new Batch(writing, position);
        batches.add(batch);
        open = batch;
      }
      footprint.add(spans, from, to);
      for (int span = from; span < to; span++) {
        payload += spans.lengths()[span];
      }
      batch.bytes = footprint.bytes;
      batch.runs = footprint.runs;
      batch.lastAdded = position;
      batch.unfilled.addAndGet(writing ? 1 : 0);
      if (needed != null && (batch.needs == null || batch.needs.lastAdded <= needed.lastAdded)) {
        batch.needs = needed;
      }
      batch.parts.add(use(move, batch, from, to));
      return batch.parts.getLast();
    }

    void close() {
      if (open != null) {
        long size = rounded(footprint.bytes);
        other().rival = other().open == null ? 0 : Math.max(other().rival, size);
        earlierSaves = !writing ? earlierSaves : size <= small ? open : null;
      }
      open = null;
      rival = 0;
      payload = 0;
      footprint.clear();
    }
  }

  /** Schedules the moves for a buffer of so many bytes. */
  public DiskSchedule(MoveOrder order, long bufferBytes) {
    this.order = order;
    long bytes = Math.clamp(bufferBytes, LEAST_BUFFER, MOST_BUFFER);
    chunk = (int) Math.min(LARGEST_CHUNK, Long.highestOneBit(bytes / 64));
    chunks = (int) (bytes / chunk);
    small = Math.min(LARGEST_SMALL_BATCH, (long) (chunks / 8) * chunk);
    longestSpan = (int) Math.min(small / 2, LARGEST_CHUNK);
    largest = isComputeBound() ? ((long) chunks * chunk - 2 * small) / chunk / 2 * chunk : bytes;
    reads = new Side(false);
    writes = new Side(true);
    for (; position < order.moves.size(); position++) {
      DiskMove move = order.moves.get(position);
      if (move.saves) {
        save(move);
      } else {
        load(move);
      }
    }
  }

  private boolean isComputeBound() {
    var graph = order.program.tasks().graph();
    double lines = order.moves.stream().mapToDouble(move -> (double) graph.size(move.node)).sum();
    return (double) graph.totalWork() > COMPUTE_BOUND * lines * Lines.BYTES;
  }

  /** The chunks that a batch takes. */
  int chunksOf(Batch batch) {
    return (int) (rounded(batch.bytes) / chunk);
  }

  private long rounded(long bytes) {
    return Math.ceilDiv(bytes, chunk) * chunk;
  }

  Spans spans(DiskMove move) {
    return order.spans(move, longestSpan);
  }

  /** A value is saved once: a load may be waiting for the first save alone. */
  private void save(DiskMove move) {
    if (move.layout != null || saves.putIfAbsent(move.node, move) == null) {
      Spans spans = spans(move);
      BitSet extents = written.computeIfAbsent(spans.file(), _ -> new BitSet());
      for (int span = 0; span < spans.count(); span++) {
        long start = spans.starts()[span];
        extents.set((int) (start / EXTENT));
        extents.set((int) ((start + spans.lengths()[span] - 1) / EXTENT));
      }
      add(writes, move, spans, null);
    }
  }

  private void load(DiskMove move) {
    DiskMove source = move.layout == null ? saves.get(move.node) : null;
    DiskMove.Part last = source == null ? null : source.first;
    if (last == null) {
      add(reads, move, spans(move), null);
      return;
    }
    if (last.next == null && (last.batch == writes.open || last.batch == earlierSaves)) {
      move.first = use(move, last.batch, last.from, last.to);
      return;
    }
    while (last.next != null) {
      last = last.next;
    }
    if (last.batch == writes.open) {
      writes.close();
    }
    if (reads.open != null && reads.open.firstUse < last.batch.lastAdded) {
      reads.close();
    }
    add(reads, move, spans(move), last.batch);
  }

  private DiskMove.Part use(DiskMove move, Batch batch, int from, int to) {
    batch.lastUse = position;
    batch.users.incrementAndGet();
    return new DiskMove.Part(move, batch, from, to);
  }

  /** A move is split only if no batch could hold all of it. */
  private void add(Side side, DiskMove move, Spans spans, @Nullable Batch needed) {
    int count = spans.count();
    if (side.footprint.growth(spans, 0, count) > side.room()) {
      side.close();
      if (side.footprint.growth(spans, 0, count) > side.room()) {
        side.other().close();
      }
    }
    DiskMove.Part previous = null;
    for (int from = 0; from < count; ) {
      int to = count;
      while ((from > 0 || side.open == null)
          && side.footprint.growth(spans, from, to) > side.room()) {
        to = from + (to - from) / 2;
      }
      DiskMove.Part part = side.add(move, spans, from, to, needed);
      if (previous == null) {
        move.first = part;
      } else {
        previous.next = part;
      }
      previous = part;
      from = to;
      long bytes = side.footprint.bytes;
      boolean efficient =
          bytes >= Math.min(LONG_REQUEST, small / 2) * side.footprint.runs
              && (double) side.payload >= FULL * (double) bytes;
      if (to < count || (efficient && 2 * bytes >= small)) {
        side.close();
      }
    }
  }
}
