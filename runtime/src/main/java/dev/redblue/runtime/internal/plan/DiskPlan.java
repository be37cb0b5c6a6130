package dev.redblue.runtime.internal.plan;

import static dev.redblue.runtime.internal.disk.DiskSchedule.EXTENT;

import dev.redblue.runtime.Candidate;
import dev.redblue.runtime.internal.checkpoint.StoreKind;
import dev.redblue.runtime.internal.compile.AddressMap;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.disk.DiskSchedule;
import dev.redblue.runtime.internal.disk.DiskTimeline;
import dev.redblue.runtime.internal.disk.MoveOrder;
import dev.redblue.runtime.internal.disk.StoreHeader;
import dev.redblue.runtime.support.BlockFile;
import dev.redblue.runtime.support.CandidateDetails;
import dev.redblue.runtime.support.DiskBudget;
import dev.redblue.runtime.support.FileLayout;
import dev.redblue.runtime.support.MappedFiles;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a plan on a disk does with its bound on memory.
 *
 * @param memory the bound
 * @param layout where the inputs and outputs will lie, if they are in files
 * @param constantBytes what the candidate keeps in memory
 */
record DiskPlan(long memory, @Nullable FileLayout layout, long constantBytes) {
  /** A solid-state disk. It only ranks ways to move the same data. */
  private static final DiskTimeline.Price TYPICAL =
      (_, bytes, requests) -> 1e-9 * (double) bytes + 1e-5 * (double) requests;

  /** A way through the store moves data three times, so it cannot beat less waste than this. */
  private static final double WASTEFUL = 2;

  static DiskPlan of(long memory, Candidate candidate) {
    return candidate.scheduler() instanceof CandidateDetails expected
        ? new DiskPlan(memory, expected.layout(), expected.heldBytes())
        : new DiskPlan(memory, null, 0);
  }

  /** The least bound under which the program runs. */
  long needed(Program program) {
    return held(program) + DiskSchedule.LEAST_BUFFER;
  }

  /** All that is not held is for reading ahead and writing behind. */
  long bufferBytes(Program program) {
    return memory - held(program);
  }

  private long held(Program program) {
    var tasks = program.tasks();
    long lines =
        IntStream.range(0, layout == null ? 0 : tasks.userNodes())
            .filter(node -> tasks.isInput(node) || tasks.isOutput(node))
            .mapToLong(node -> (long) tasks.lengths()[node] * Double.BYTES)
            .max()
            .orElse(0);
    return constantBytes
        + program.allFastBytes()
        + lines * program.shades().size()
        + program.mailboxDoubles() * Double.BYTES
        + DiskBudget.ofGraph(tasks.graph().nodes(), tasks.graph().edges());
  }

  /** The store. Inputs and outputs that pass it by take no room on the disk. */
  StoreKind store(Program program, boolean endToEnd, UnaryOperator<BlockFile> disk) {
    StoreHeader header = new StoreHeader(program.slow().doubles(), memory);
    BitSet extents = new BitSet();
    for (int node = 0; node < program.tasks().graph().nodes(); node++) {
      if (program.slow().firstWrite()[node] != AddressMap.NEVER
          && !(endToEnd && program.bypassing().get(node))) {
        long start = program.slow().place()[node] * Double.BYTES;
        long end = start + (long) program.tasks().lengths()[node] * Double.BYTES;
        extents.set((int) (start / EXTENT), (int) Math.ceilDiv(end, EXTENT));
      }
    }
    long bytes = Math.min(header.fileBytes(), (extents.cardinality() + 1L) * EXTENT);
    return new StoreKind.Disk(header, bytes, bufferBytes(program), disk);
  }

  /**
   * The same program, with its inputs or its outputs sent through the store where that spares the
   * disk. A narrow tile takes whole blocks of a file, unless its neighbours come soon enough.
   */
  Program route(Program program) {
    if (layout == null || needed(program) > memory) {
      return program;
    }
    Program best = program;
    DiskTimeline timeline = timeline(program, true);
    double least = timeline.total(TYPICAL);
    for (boolean outputs : new boolean[] {true, false}) {
      BitSet bypassing = (BitSet) best.bypassing().clone();
      program.bypassing().stream()
          .filter(node -> program.tasks().isOutput(node) == outputs)
          .forEach(bypassing::clear);
      double own =
          timeline.total(
              (writes, bytes, requests) ->
                  writes == outputs ? TYPICAL.seconds(writes, bytes, requests) : 0);
      if (own > WASTEFUL * TYPICAL.seconds(outputs, timeline.movedBytes(outputs), 0)) {
        Program other = best.withBypassing(bypassing);
        double seconds = timeline(other, true).total(TYPICAL);
        best = seconds < least ? other : best;
        least = Math.min(least, seconds);
      }
    }
    return best;
  }

  /** The moves of a run: from and to the caller's files or arrays, or else within the store. */
  DiskTimeline timeline(Program program, boolean endToEnd) {
    FileLayout files = endToEnd ? Objects.requireNonNullElse(layout, MoveOrder.IN_MEMORY) : null;
    long bytes = new StoreHeader(program.slow().doubles(), memory).fileBytes();
    MoveOrder order = new MoveOrder(program, MappedFiles.imagine(bytes), program.slow().place());
    if (files != null) {
      order.stage(program.staged(true), files, true, true);
    }
    order.run(0, program.stretches(), files, files);
    if (files != null) {
      order.stage(program.staged(false), files, false, true);
    }
    return new DiskTimeline(new DiskSchedule(order, bufferBytes(program)));
  }
}
