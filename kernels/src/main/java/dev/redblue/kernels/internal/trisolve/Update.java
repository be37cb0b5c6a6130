package dev.redblue.kernels.internal.trisolve;

import dev.redblue.scheduler.support.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A share of one block's entries, small enough to fit fast memory with the solved blocks it reads.
 * A block is solved by its updates in order.
 *
 * <p>The coefficients are pairs of doubles, the first of which holds two integers in its bits. Each
 * row has a pair (place in the block, number of entries; divisor), and then one for each entry
 * (source, place in that block; value). Source 0 is the block itself, and the others count from 1.
 * The divisor is the diagonal in the update that finishes the row, and otherwise 1.
 *
 * @param sources the other blocks that it reads
 */
record Update(double[] coefficients, int[] sources) {
  /** The doubles of the least update: one row with one entry. */
  static final int LEAST_COEFFICIENTS = 4;

  /**
   * The room for an update's inputs, in doubles.
   *
   * @param coefficients for the entries
   * @param sources for the solved blocks, at least one of any size
   * @param width the doubles in a row of a block
   */
  record Room(int coefficients, long sources, int width) {}

  static int high(double packed) {
    return (int) (Double.doubleToRawLongBits(packed) >> Integer.SIZE);
  }

  static int low(double packed) {
    return (int) Double.doubleToRawLongBits(packed);
  }

  /** Both are small and not negative, so the bits are never those of a NaN, which may not keep. */
  static double pack(int high, int low) {
    return Double.longBitsToDouble((long) high << Integer.SIZE | low);
  }

  /** Cuts blocks into updates. One thread may use it, for one block after another. */
  static final class Cutter {
    private final LowerTriangle matrix;
    private final RowBlocks blocks;
    private final Room room;
    private final double[] buffer;
    private final IntList sources = new IntList();
    private final List<Update> updates = new ArrayList<>();

    /** For each block, its source number in the open update, or 0. */
    private final int[] sourceOf;

    /** For each block that the current one reads, the group of sources that it falls in. */
    private final int[] groupOf;

    private int used;

    Cutter(LowerTriangle matrix, RowBlocks blocks, Room room) {
      this.matrix = matrix;
      this.blocks = blocks;
      this.room = room;
      buffer = new double[room.coefficients];
      sourceOf = new int[blocks.count()];
      groupOf = new int[blocks.count()];
      Arrays.fill(groupOf, -1);
    }

    /** The entries go group by group, and row by row in each. The block itself is in the last. */
    List<Update> cut(int block) {
      int[] read = blocksRead(block);
      int last = 0;
      long size = 0;
      for (int source : read) {
        long length = Math.ceilDiv((long) blocks.rows(source) * room.width, 8) * 8;
        if (size + length > room.sources) {
          last++;
          size = 0;
        }
        size += length;
        groupOf[source] = last;
      }
      groupOf[block] = last;
      IntList[] groups = new IntList[last + 1];
      Arrays.setAll(groups, _ -> new IntList());
      for (int i = blocks.starts[block]; i < blocks.starts[block + 1]; i++) {
        int row = blocks.order[i];
        for (int entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
          IntList group = groups[groupOf[blocks.blockOf[matrix.columns[entry]]]];
          group.add(row);
          group.add(entry);
        }
        groups[last].add(row);
        groups[last].add(-1);
      }
      updates.clear();
      Arrays.stream(groups).forEach(group -> addGroup(block, group));
      Arrays.stream(read).forEach(source -> groupOf[source] = -1);
      groupOf[block] = -1;
      return List.copyOf(updates);
    }

    private int[] blocksRead(int block) {
      IntList read = new IntList();
      for (int i = blocks.starts[block]; i < blocks.starts[block + 1]; i++) {
        int row = blocks.order[i];
        for (int entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
          int source = blocks.blockOf[matrix.columns[entry]];
          if (source != block && groupOf[source] < 0) {
            groupOf[source] = 0;
            read.add(source);
          }
        }
      }
      return Arrays.stream(read.toArray()).sorted().toArray();
    }

    /** Takes pairs of a row and an entry, where -1 stands for the diagonal. */
    private void addGroup(int block, IntList group) {
      int header = -1;
      for (int i = 0; i < group.size(); i += 2) {
        int row = group.get(i);
        int entry = group.get(i + 1);
        if (used + LEAST_COEFFICIENTS > buffer.length) {
          close();
          header = -1;
        }
        if (header < 0 || high(buffer[header]) != blocks.placeOf[row]) {
          header = used;
          buffer[used++] = pack(blocks.placeOf[row], 0);
          buffer[used++] = 1;
        }
        if (entry < 0) {
          buffer[header + 1] = matrix.diagonal[row];
        } else {
          int column = matrix.columns[entry];
          buffer[header] = pack(blocks.placeOf[row], low(buffer[header]) + 1);
          buffer[used++] = pack(source(blocks.blockOf[column], block), blocks.placeOf[column]);
          buffer[used++] = matrix.values[entry];
        }
      }
      close();
    }

    private int source(int source, int block) {
      if (source != block && sourceOf[source] == 0) {
        sources.add(source);
        sourceOf[source] = sources.size();
      }
      return sourceOf[source];
    }

    private void close() {
      int[] read = sources.toArray();
      updates.add(new Update(Arrays.copyOf(buffer, used), read));
      Arrays.stream(read).forEach(source -> sourceOf[source] = 0);
      sources.clear();
      used = 0;
    }
  }
}
