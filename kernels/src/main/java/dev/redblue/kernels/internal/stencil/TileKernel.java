package dev.redblue.kernels.internal.stencil;

import dev.redblue.kernels.internal.VectorPath;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;
import java.util.Arrays;

/**
 * Advances one tile by several steps, recomputing a halo that narrows with each. Its inputs are the
 * rectangles that it reads, and its output its own rectangles, each row-major and on whole lines.
 *
 * <p>The tile streams through a ring of rows, so the working set is the ring and not the tile. Row
 * i after t steps takes the place of row i - 1 after t - 1 steps, which is slot i - t. A band of
 * rows goes through all the steps before the next is read, and falls back by one row with each.
 */
final class TileKernel implements RawKernel {
  /** The doubles of a band with its two neighbouring rows: what stays in a level-1 cache. */
  private static final int BAND = 4096;

  private static final int MOST_BAND_ROWS = 16;

  private final Span down;
  private final Span across;
  private final int steps;
  private final int stride;
  private final int band;
  private final int slots;

  /** Where each own rectangle starts in the output, by its number among the inputs. */
  private final int[] offsets;

  private final int length;

  TileKernel(Span down, Span across, int steps) {
    this.down = down;
    this.across = across;
    this.steps = steps;
    stride = stride(across.extent());
    band = band(stride);
    slots = band + 2 * steps + 2;
    offsets = new int[down.parts() * across.parts()];
    int end = 0;
    for (int i = down.firstOwn(); i < down.endOwn(); i++) {
      for (int j = across.firstOwn(); j < across.endOwn(); j++) {
        offsets[i * across.parts() + j] = end;
        end += wholeLines(down.size(i) * across.size(j));
      }
    }
    length = end;
  }

  static int wholeLines(int doubles) {
    return Math.ceilDiv(doubles, Sweep.STEP) * Sweep.STEP;
  }

  /** At least the scratch of any tile up to this wide, halos included. */
  static long mostScratch(int width, int steps) {
    long stride = stride(width);
    long band = Math.clamp(BAND, 2 * stride, MOST_BAND_ROWS * stride);
    return band + (2L * steps + 2) * stride + Sweep.STEP;
  }

  /** A line of padding lies before each row, for the sweep to read past the ends. */
  private static int stride(int width) {
    return wholeLines(width) + Sweep.STEP;
  }

  private static int band(int stride) {
    return Math.clamp(BAND / stride - 2, 2, MOST_BAND_ROWS);
  }

  int length() {
    return length;
  }

  int offset(int partDown, int partAcross) {
    return offsets[partDown * across.parts() + partAcross];
  }

  /** Four operations for each update, and as much as three updates for an element's way through. */
  long work() {
    long updates = 3L * down.extent() * across.extent();
    for (int remaining = 0; remaining < steps; remaining++) {
      long rows = (long) down.neededEnd(remaining) - down.neededStart(remaining);
      updates += rows * (across.neededEnd(remaining) - across.neededStart(remaining));
    }
    return 4 * updates;
  }

  @Override
  public int scratch() {
    return slots * stride + Sweep.STEP;
  }

  @Override
  public String family() {
    int roundedSteps = Integer.highestOneBit(steps);
    return "stencil-" + roundedSteps + "/" + VectorPath.CHOSEN.bits();
  }

  @Override
  public void compute(Frame frame) {
    double[] memory = frame.memory();
    int ring = frame.scratch() + Sweep.STEP;
    // The sweep also runs over padding, where a stale subnormal number would slow it down.
    Arrays.fill(memory, frame.scratch(), frame.scratch() + scratch(), 0);
    int first = down.neededStart(steps);
    for (int top = first; top < down.ownEnd() + steps; top += band) {
      for (int row = top; row < Math.min(top + band, down.neededEnd(steps)); row++) {
        read(frame, row, ring + slot(row) * stride);
      }
      for (int step = 1; step <= steps; step++) {
        advance(memory, ring, top - step, step);
      }
      int end = Math.min(top + band - steps, down.ownEnd());
      for (int row = Math.max(top - steps, down.ownStart()); row < end; row++) {
        write(frame, row, ring + slot(row - steps) * stride);
      }
    }
  }

  private int slot(int position) {
    return Math.floorMod(position, slots);
  }

  /** Takes the band from a row on to the given step. */
  private void advance(double[] memory, int ring, int top, int step) {
    int remaining = steps - step;
    int left = (across.neededStart(remaining) - across.cuts()[0]) / Sweep.STEP * Sweep.STEP;
    int width = wholeLines(across.neededEnd(remaining) - across.cuts()[0]) - left;
    int lastColumn = across.extent() - 1;
    int from = Math.max(top, down.neededStart(remaining));
    int to = Math.min(top + band, down.neededEnd(remaining));
    int ringEnd = ring + slots * stride;
    int above = ring + slot(from - step) * stride;
    int middle = above + stride == ringEnd ? ring : above + stride;
    for (int row = from; row < to; row++) {
      int below = middle + stride == ringEnd ? ring : middle + stride;
      if (row == 0 || (down.atEnd() && row == down.ownEnd() - 1)) {
        System.arraycopy(memory, middle + left, memory, above + left, width);
      } else {
        Sweep.CHOSEN.row(memory, above + left, middle + left, below + left, width);
        if (across.atStart()) {
          memory[above] = memory[middle];
        }
        if (across.atEnd()) {
          memory[above + lastColumn] = memory[middle + lastColumn];
        }
      }
      above = middle;
      middle = below;
    }
  }

  private void read(Frame frame, int row, int target) {
    double[] memory = frame.memory();
    int part = partOf(row);
    for (int j = 0, at = target; j < across.parts(); at += across.size(j++)) {
      int source = frame.input(part * across.parts() + j);
      int within = (row - down.cuts()[part]) * across.size(j);
      System.arraycopy(memory, source + within, memory, at, across.size(j));
    }
  }

  private void write(Frame frame, int row, int source) {
    double[] memory = frame.memory();
    int part = partOf(row);
    for (int j = across.firstOwn(); j < across.endOwn(); j++) {
      int target = frame.output() + offset(part, j) + (row - down.cuts()[part]) * across.size(j);
      int column = across.cuts()[j] - across.cuts()[0];
      System.arraycopy(memory, source + column, memory, target, across.size(j));
      if (row == down.cuts()[part + 1] - 1) {
        int end = target + across.size(j);
        int used = down.size(part) * across.size(j);
        Arrays.fill(memory, end, end + wholeLines(used) - used, 0);
      }
    }
  }

  private int partOf(int row) {
    int part = 0;
    while (row >= down.cuts()[part + 1]) {
      part++;
    }
    return part;
  }
}
