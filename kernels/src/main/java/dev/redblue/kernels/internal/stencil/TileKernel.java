package dev.redblue.kernels.internal.stencil;

import dev.redblue.kernels.support.VectorPath;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;
import java.util.Arrays;

/**
 * Advances one tile by several steps, recomputing a halo. Its inputs are the rectangles that it
 * reads, and its output its own rectangles, each row-major and on whole lines.
 *
 * <p>The tile streams through a ring of rows, so the working set is the ring and not the tile. Row
 * i after t steps takes the place of row i - 1 after t - 1 steps, which is slot i - t. A band of
 * rows goes through all the steps before the next is read, and falls back by one row with each.
 */
final class TileKernel implements RawKernel {
  /** The rows of a band, which {@link Sweep#fourRows} takes at once. */
  private static final int BAND = 4;

  /** Folding an element, or unfolding it, takes as long as this many updates. */
  private static final int FOLDING_UPDATES = 5;

  private final Span down;
  private final Span across;
  private final int steps;
  private final int width;
  private final int stride;
  private final Folding folding;
  private final int lastColumn;
  private final int slots;

  /** Where each own rectangle starts in the output, by its number among the inputs. */
  private final int[] offsets;

  private final int length;

  TileKernel(Span down, Span across, int steps) {
    this.down = down;
    this.across = across;
    this.steps = steps;
    width = wholeLines(across.extent());
    stride = width + Sweep.STEP;
    folding = Folding.ofRow(width);
    lastColumn = folding.place(across.extent() - 1);
    slots = BAND + 2 * steps + 2;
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

  /**
   * The scratch of a tile this wide, halos included: the ring, and a spare line around each row.
   */
  static long scratch(int width, int steps) {
    return (BAND + 2L * steps + 2) * (wholeLines(width) + Sweep.STEP) + Sweep.STEP;
  }

  int length() {
    return length;
  }

  int offset(int partDown, int partAcross) {
    return offsets[partDown * across.parts() + partAcross];
  }

  /** Four operations for each update. */
  long work() {
    long rows = (long) FOLDING_UPDATES * (down.extent() + down.ownEnd() - down.ownStart());
    for (int remaining = 0; remaining < steps; remaining++) {
      rows += (long) down.neededEnd(remaining) - down.neededStart(remaining);
    }
    return 4 * rows * width;
  }

  @Override
  public int scratch() {
    return (int) scratch(width, steps);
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
    int first = down.neededStart(steps);
    for (int top = first; top < down.ownEnd() + steps; top += BAND) {
      for (int row = top; row < Math.min(top + BAND, down.neededEnd(steps)); row++) {
        read(frame, row, ring + slot(row) * stride);
      }
      for (int step = 1; step <= steps; step++) {
        advance(memory, ring, top - step, step);
      }
      int end = Math.min(top + BAND - steps, down.ownEnd());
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
    int from = Math.max(top, down.neededStart(steps - step));
    int to = Math.min(top + BAND, down.neededEnd(steps - step));
    int above = ring + slot(from - step) * stride;
    if (to - from == BAND && !isEdge(from) && !isEdge(to - 1)) {
      advanceFour(memory, ring, above);
      return;
    }
    for (int row = from; row < to; row++) {
      int middle = next(ring, above);
      if (isEdge(row)) {
        System.arraycopy(memory, middle, memory, above, width);
      } else {
        Sweeps.CHOSEN.row(memory, above, middle, next(ring, middle), width);
        keepEdges(memory, above, memory[middle], memory[middle + lastColumn]);
      }
      above = middle;
    }
  }

  private void advanceFour(double[] m, int ring, int above) {
    int a = next(ring, above);
    int b = next(ring, a);
    int c = next(ring, b);
    int d = next(ring, c);
    double firstA = m[a];
    double firstB = m[b];
    double firstC = m[c];
    double lastA = m[a + lastColumn];
    double lastB = m[b + lastColumn];
    double lastC = m[c + lastColumn];
    Sweeps.CHOSEN.fourRows(m, above, a, b, c, d, next(ring, d), width);
    keepEdges(m, above, firstA, lastA);
    keepEdges(m, a, firstB, lastB);
    keepEdges(m, b, firstC, lastC);
    keepEdges(m, c, m[d], m[d + lastColumn]);
  }

  private boolean isEdge(int row) {
    return row == 0 || (down.atEnd() && row == down.ownEnd() - 1);
  }

  private void keepEdges(double[] memory, int row, double first, double last) {
    if (across.atStart()) {
      memory[row] = first;
    }
    if (across.atEnd()) {
      memory[row + lastColumn] = last;
    }
  }

  private int next(int ring, int row) {
    return row + stride == ring + slots * stride ? ring : row + stride;
  }

  private void read(Frame frame, int row, int target) {
    double[] memory = frame.memory();
    int part = partOf(row);
    for (int j = 0; j < across.parts(); j++) {
      int source = frame.input(part * across.parts() + j);
      int within = (row - down.cuts()[part]) * across.size(j);
      folding.fold(memory, source + within, target, across.column(j), across.size(j));
    }
    // The sweep also runs over padding, where a stale subnormal number would slow it down.
    for (int column = across.extent(); column < width; column++) {
      memory[target + folding.place(column)] = 0;
    }
  }

  private void write(Frame frame, int row, int source) {
    double[] memory = frame.memory();
    int part = partOf(row);
    for (int j = across.firstOwn(); j < across.endOwn(); j++) {
      int target = frame.output() + offset(part, j) + (row - down.cuts()[part]) * across.size(j);
      folding.unfold(memory, target, source, across.column(j), across.size(j));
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
