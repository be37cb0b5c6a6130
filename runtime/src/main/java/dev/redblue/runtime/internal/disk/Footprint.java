package dev.redblue.runtime.internal.disk;

import dev.redblue.runtime.support.FileShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The blocks that one batch reads or writes. */
final class Footprint {
  /** A file with more blocks than this is taken in larger ones. */
  private static final long MOST_BLOCKS = 1 << 25;

  private final boolean writes;
  private final int largestBlock;
  private final Map<FileShape, Blocks> files = new LinkedHashMap<>();
  long bytes;

  /** The ranges of neighbouring blocks. */
  long runs;

  /**
   * A file's ranges, in rising order.
   *
   * @param offsets where each starts in the batch, and where the last one ends
   */
  record Runs(FileShape file, long[] starts, long[] offsets) {}

  private static final class Blocks {
    final FileShape file;
    final int shift;
    final long[] words;
    int firstWord = Integer.MAX_VALUE;
    int lastWord = -1;
    int runs;

    Blocks(FileShape file, int block) {
      this.file = file;
      shift = Integer.numberOfTrailingZeros(block);
      words = new long[Math.toIntExact((file.size() >> shift) / Long.SIZE + 2)];
    }

    int bit(long block) {
      return block < 0 ? 0 : (int) (words[(int) (block >> 6)] >>> block) & 1;
    }
  }

  Footprint(boolean writes, int largestBlock) {
    this.writes = writes;
    this.largestBlock = largestBlock;
  }

  private Blocks of(FileShape file) {
    return files.computeIfAbsent(
        file,
        _ -> {
          int least = writes ? FileShape.BLOCK : file.readBlock();
          long coarse = Long.highestOneBit(file.size() / MOST_BLOCKS);
          return new Blocks(file, Math.clamp(coarse, least, largestBlock));
        });
  }

  /** At least the bytes that some spans would add. */
  long growth(Spans spans, int from, int to) {
    Blocks blocks = of(spans.file());
    long added = 0;
    long previous = -1;
    for (int span = from; span < to; span++) {
      long first = spans.starts()[span] >> blocks.shift;
      long last = (spans.starts()[span] + spans.lengths()[span] - 1) >> blocks.shift;
      for (long block = first == previous ? first + 1 : first; block <= last; block++) {
        added += 1 - blocks.bit(block);
      }
      previous = last;
    }
    return added << blocks.shift;
  }

  void add(Spans spans, int from, int to) {
    Blocks blocks = of(spans.file());
    int runsBefore = blocks.runs;
    for (int span = from; span < to; span++) {
      long first = spans.starts()[span] >> blocks.shift;
      long last = (spans.starts()[span] + spans.lengths()[span] - 1) >> blocks.shift;
      blocks.firstWord = Math.min(blocks.firstWord, (int) (first >> 6));
      blocks.lastWord = Math.max(blocks.lastWord, (int) (last >> 6));
      for (long block = first; block <= last; block++) {
        if (blocks.bit(block) == 0) {
          blocks.words[(int) (block >> 6)] |= 1L << block;
          blocks.runs += 1 - blocks.bit(block - 1) - blocks.bit(block + 1);
          bytes += 1L << blocks.shift;
        }
      }
    }
    runs += blocks.runs - runsBefore;
  }

  /** Files with larger blocks come first, so that every range starts on a block in the batch. */
  List<Runs> layOut() {
    List<Runs> all = new ArrayList<>();
    long offset = 0;
    for (Blocks blocks :
        files.values().stream()
            .filter(each -> each.runs > 0)
            .sorted(Comparator.comparingInt(each -> -each.shift))
            .toList()) {
      Runs own = new Runs(blocks.file, new long[blocks.runs], new long[blocks.runs + 1]);
      int run = 0;
      long previous = -2;
      for (int word = blocks.firstWord; word <= blocks.lastWord; word++) {
        for (long bits = blocks.words[word]; bits != 0; bits &= bits - 1) {
          long block = (long) word * Long.SIZE + Long.numberOfTrailingZeros(bits);
          if (block != previous + 1) {
            own.starts[run] = block << blocks.shift;
            own.offsets[run++] = offset;
          }
          previous = block;
          offset += 1L << blocks.shift;
        }
      }
      own.offsets[run] = offset;
      all.add(own);
    }
    return all;
  }

  void clear() {
    for (Blocks blocks : files.values()) {
      if (blocks.runs > 0) {
        Arrays.fill(blocks.words, blocks.firstWord, blocks.lastWord + 1, 0);
      }
      blocks.firstWord = Integer.MAX_VALUE;
      blocks.lastWord = -1;
      blocks.runs = 0;
    }
    bytes = 0;
    runs = 0;
  }
}
