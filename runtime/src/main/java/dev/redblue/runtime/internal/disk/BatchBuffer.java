package dev.redblue.runtime.internal.disk;

import static dev.redblue.runtime.support.FileShape.BLOCK;

import dev.redblue.runtime.support.BlockFile;
import dev.redblue.runtime.support.FileShape;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A batch's blocks end to end, in chunks that lie anywhere in the pass's buffer. */
final class BatchBuffer {
  /** Every span starts and ends on such a word. */
  private static final int WORD = Float.BYTES;

  /** The most that is read at once to complete blocks. */
  private static final int PATCH = 16 * BLOCK;

  private static final ThreadLocal<MemorySegment> PATCHES =
      ThreadLocal.withInitial(() -> Arena.ofAuto().allocate(PATCH, BLOCK));

  /** The numbers of its chunks, which the pipeline fills in. */
  final int[] chunks;

  private final MemorySegment memory;
  private final int shift;
  private final List<Footprint.Runs> files;

  /** The words that saves fill. */
  private final BitSet filled = new BitSet();

  /** Blocks that are neighbours in their file and in one chunk. */
  record Request(BlockFile file, long position, long offset, int bytes) {}

  /** Leaves the footprint empty, as it found it. */
  BatchBuffer(DiskSchedule schedule, Batch batch, Footprint footprint, MemorySegment memory) {
    this.memory = memory;
    shift = Integer.numberOfTrailingZeros(schedule.chunk);
    chunks = new int[schedule.chunksOf(batch)];
    for (DiskMove.Part part : batch.parts) {
      footprint.add(schedule.spans(part.move), part.from, part.to);
    }
    files = footprint.layOut();
    footprint.clear();
    for (DiskMove.Part part : batch.writes ? batch.parts : List.<DiskMove.Part>of()) {
      Spans spans = schedule.spans(part.move);
      Locator locator = new Locator(spans.file());
      for (int span = part.from; span < part.to; span++) {
        int word = (int) (locator.offsetOf(spans.starts()[span]) / WORD);
        filled.set(word, word + spans.lengths()[span] / WORD);
      }
    }
  }

  /** Copies a part's spans to or from their value, as far as that reaches. */
  void copy(DiskMove.Part part, Spans spans, MemorySegment value) {
    Locator locator = new Locator(spans.file());
    for (int span = part.from; span < part.to; span++) {
      long offset = locator.offsetOf(spans.starts()[span]);
      long there = spans.offsets()[span];
      long end = Math.min(value.byteSize(), there + spans.lengths()[span]);
      while (there < end) {
        long bytes = Math.min(end - there, leftInChunk(offset));
        if (part.move.saves) {
          MemorySegment.copy(value, there, memory, address(offset), bytes);
        } else {
          MemorySegment.copy(memory, address(offset), value, there, bytes);
        }
        offset += bytes;
        there += bytes;
      }
    }
  }

  private long leftInChunk(long offset) {
    return (1L << shift) - (offset & ((1L << shift) - 1));
  }

  private long address(long offset) {
    return ((long) chunks[(int) (offset >> shift)] << shift) + (offset & ((1L << shift) - 1));
  }

  List<Request> requests() {
    List<Request> requests = new ArrayList<>();
    for (Footprint.Runs runs : files) {
      for (int run = 0; run < runs.starts().length; run++) {
        long position = runs.starts()[run];
        for (long offset = runs.offsets()[run]; offset < runs.offsets()[run + 1]; ) {
          int bytes = (int) Math.min(runs.offsets()[run + 1] - offset, leftInChunk(offset));
          requests.add(new Request((BlockFile) runs.file(), position, offset, bytes));
          position += bytes;
          offset += bytes;
        }
      }
    }
    return requests;
  }

  BlockRequest blocks(Request request) {
    return new BlockRequest(
        request.file, memory.asSlice(address(request.offset), request.bytes), request.position);
  }

  /** Those of all its requests that saves leave gaps in. */
  List<Request> partlyFilled(List<Request> requests) {
    List<Request> partial = new ArrayList<>();
    int gap = -1;
    for (Request request : requests) {
      int first = (int) (request.offset / WORD);
      gap = gap < first ? filled.nextClearBit(first) : gap;
      if (gap < first + request.bytes / WORD) {
        partial.add(request);
      }
    }
    return partial;
  }

  /** Blocks that saves have filled in part get the rest from the file. Returns the bytes read. */
  long complete(Request request) {
    MemorySegment blocks = blocks(request).buffer();
    int first = (int) (request.offset / WORD);
    BitSet own = filled.get(first, first + request.bytes / WORD);
    long read = 0;
    for (int gap = own.nextClearBit(0) * WORD; gap < request.bytes; ) {
      int from = gap / BLOCK * BLOCK;
      int to = from + BLOCK;
      while (to < Math.min(request.bytes, from + PATCH)
          && own.nextClearBit(to / WORD) * WORD < to + BLOCK) {
        to += BLOCK;
      }
      MemorySegment patch = PATCHES.get().asSlice(0, to - from);
      request.file.read(patch, request.position + from);
      read += to - from;
      while (gap < to) {
        int next = own.nextSetBit(gap / WORD);
        int end = next < 0 ? to : Math.min(to, next * WORD);
        MemorySegment.copy(patch, gap - from, blocks, gap, end - gap);
        gap = own.nextClearBit(end / WORD) * WORD;
      }
    }
    return read;
  }

  /** Finds a file's bytes in the batch, quickest when they come in order. */
  private final class Locator {
    private final long[] starts;
    private final long[] offsets;
    private int run;

    Locator(FileShape file) {
      Footprint.Runs runs =
          files.stream().filter(each -> each.file().equals(file)).findFirst().orElseThrow();
      starts = runs.starts();
      offsets = runs.offsets();
    }

    long offsetOf(long position) {
      if (!holds(run, position) && !holds(++run, position)) {
        int found = Arrays.binarySearch(starts, position);
        run = found >= 0 ? found : -found - 2;
      }
      return offsets[run] + position - starts[run];
    }

    private boolean holds(int index, long position) {
      return index < starts.length
          && position >= starts[index]
          && position - starts[index] < offsets[index + 1] - offsets[index];
    }
  }
}
