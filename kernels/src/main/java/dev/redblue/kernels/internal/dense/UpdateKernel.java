package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.layout.Panels.STRIPE;

import dev.redblue.array.Layout;
import dev.redblue.kernels.internal.layout.Copier;
import dev.redblue.kernels.internal.layout.Floats;
import dev.redblue.kernels.internal.layout.PairedPanels;
import dev.redblue.kernels.internal.layout.Panels;
import dev.redblue.kernels.support.VectorPath;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Adds the product of two tiles to a third. Its inputs are A, B and, unless the sum starts here,
 * the sum. A panel of B stays in the first-level cache while the rows of A stream past from the
 * second.
 */
final class UpdateKernel implements RawKernel {
  /** The doubles of a panel of B that go through the first-level cache together. */
  private static final int SLICE_DOUBLES = 4224;

  /** A problem with updates of so many operations takes longer uncompiled than compiling does. */
  private static final long PRECOMPILED_WORK = 8_000_000;

  private final Layout a;
  private final Layout c;
  private final int rows;
  private final int depth;
  private final int columns;
  private final Start start;
  private final boolean upper;
  private final boolean single;
  private final int panel;
  private final int steps;
  private final int slice;

  private final Stripe whole;
  private final Stripe last;

  /** Whether it starts a sum by clearing it, which spares the JIT a second micro-kernel. */
  private final boolean clears;

  private final Runnable compiled;
  private final @Nullable RowUpdate byRows;

  /** What the sum is before this update. */
  enum Start {
    ZERO,
    /** The third input. */
    SUM,
    /** Minus the third input, so that a factorisation's updates can add. */
    NEGATED
  }

  /**
   * A is row-major, or transposed in panels. The sum is row-major, or panels of whole stripes.
   *
   * @param panel the columns in a panel of B
   * @param upper whether only the sum's upper triangle counts
   */
  UpdateKernel(
      Layout a, int panel, Layout c, int rows, int depth, int columns, Start start, boolean upper) {
    this.a = a;
    this.c = c;
    this.rows = rows;
    this.depth = depth;
    this.columns = columns;
    this.start = start;
    this.upper = upper;
    single = c.type().isSingle();
    this.panel = panel;
    steps = single ? Math.ceilDiv(depth, 2) : depth;
    slice = Panels.roundUp(Math.ceilDiv(steps, Math.ceilDiv(steps, SLICE_DOUBLES / panel)), 2);
    Layout b = single ? new PairedPanels(depth, columns) : new Panels(depth, columns, depth, panel);
    RowUpdate loops = new RowUpdate(a, b, c, rows, depth, columns, upper);
    byRows = !VectorPath.CHOSEN.isVector() && loops.pays() ? loops : null;
    clears = start == Start.ZERO && (slice < steps || byRows != null);
    whole = stripe(0);
    last = stripe((columns - 1) / panel * panel);
    compiled = work() >= PRECOMPILED_WORK ? whole.precompile() : () -> {};
  }

  private Stripe stripe(int column) {
    boolean adds = start != Start.ZERO || clears;
    return Stripe.of(
        new Stripe.Form(single, a instanceof Panels, adds, panel, widthAt(column), steps % 2 == 0));
  }

  /** The columns that the sum stores of the panel that starts at a column. */
  private int widthAt(int column) {
    return c instanceof Panels ? panel : Math.min(panel, c.index(1, 0) - column);
  }

  private int doubles(int numbers) {
    return single ? numbers / 2 : numbers;
  }

  @Override
  public void compute(Frame frame) {
    compiled.run();
    if (clears) {
      Arrays.fill(frame.memory(), frame.output(), frame.output() + c.length(), 0);
    } else if (start == Start.NEGATED) {
      negate(frame.memory(), frame.output(), c.length());
    }
    if (byRows != null) {
      byRows.add(frame);
      return;
    }
    for (int column = 0; column < columns; column += panel) {
      for (int from = 0; from < steps; from += slice) {
        updatePanel(frame, column, from, Math.min(slice, steps - from));
      }
    }
  }

  static void negate(double[] memory, int at, int length) {
    for (int i = at; i < at + length; i++) {
      memory[i] = -memory[i];
    }
  }

  /** Adds a slice of the depth to one panel, and reads the next slice of B ahead meanwhile. */
  private void updatePanel(Frame frame, int column, int from, int count) {
    double[] memory = frame.memory();
    Stripe stripe = column + panel < columns ? whole : last;
    int b = frame.input(1) + column * steps + from * panel;
    int bottom = rowsIn(column);
    int reach = count * MicroKernel.AHEAD_STEP;
    int end = Math.min(frame.input(1) + frame.inputLength(1), b + 2 * count * panel);
    int ahead = b + count * panel;
    int aStride = doubles(a.index(1, 0));
    int cStride = doubles(c.index(1, 0));
    int sum = frame.output() + doubles(c.index(0, column));
    boolean ragged = single && 2 * (from + count) > depth;
    for (int row = 0; row < bottom; row += STRIPE, sum += STRIPE * cStride, ahead += reach) {
      int left = frame.input(0) + (a instanceof Panels ? a.index(from, row) : row * aStride + from);
      int height = c instanceof Panels ? STRIPE : Math.min(STRIPE, rows - row);
      int next = Math.min(ahead, end - reach);
      if (ragged) {
        left = padPair(frame, left, aStride, height, count);
      }
      stripe.multiply(memory, left, ragged ? slice : aStride, b, sum, cStride, height, count, next);
    }
  }

  /** Copies rows of floats to the scratch, where the half that their last pair lacks is zero. */
  private int padPair(Frame frame, int from, int stride, int height, int count) {
    double[] memory = frame.memory();
    int to = frame.scratch();
    Copier.CHOSEN.copy(memory, from, stride, memory, to, slice, height, count);
    for (int last = to + count - 1; last < to + height * slice; last += slice) {
      memory[last] = Floats.pair(Floats.low(memory[last]), 0);
    }
    return to;
  }

  private int rowsIn(int column) {
    return upper ? Math.min(rows, column + panel) : rows;
  }

  /** The floating-point operations, padding included, with a float's counted as half. */
  long work() {
    long sums = 0;
    for (int column = 0; column < columns; column += panel) {
      sums += (long) Panels.roundUp(rowsIn(column), STRIPE) * widthAt(column);
    }
    return 2 * sums * steps;
  }

  @Override
  public int scratch() {
    return single && depth % 2 == 1 ? STRIPE * slice : 0;
  }

  @Override
  public int updates() {
    return start == Start.ZERO ? -1 : 2;
  }

  @Override
  public String family() {
    return Stripe.family(
        "update-"
            + c.type()
            + ("-" + panel + (a instanceof Panels ? "-transposed" : ""))
            + (byRows == null ? "" : "-rows")
            + (start == Start.ZERO ? "-first" : ""));
  }

  @Override
  public void sample(Frame frame) {
    for (int input = 0; input < frame.inputs(); input++) {
      int at = frame.input(input);
      Arrays.fill(frame.memory(), at, at + frame.inputLength(input), Floats.pair(0.5f, 0.25f));
    }
  }
}
