package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.layout.Panels.STRIPE;

import dev.redblue.array.Layout;
import dev.redblue.kernels.internal.layout.Copier;
import dev.redblue.kernels.internal.layout.Floats;
import dev.redblue.kernels.internal.layout.Panels;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;
import java.util.Arrays;

/**
 * Adds the product of two tiles to a third. Its inputs are A, B and, unless the sum starts here,
 * the sum. A panel of B stays in the first-level cache while the rows of A stream past from the
 * second.
 */
final class UpdateKernel implements RawKernel {
  /** The doubles of a panel of B that go through the first-level cache together. */
  private static final int SLICE_DOUBLES = 4224;

  private static final int LINE = 8;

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
  private final Stripe first;
  private final Stripe next;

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
   * @param upper whether only the sum's upper triangle counts
   */
  UpdateKernel(Layout a, Layout c, int rows, int depth, int columns, Start start, boolean upper) {
    this.a = a;
    this.c = c;
    this.rows = rows;
    this.depth = depth;
    this.columns = columns;
    this.start = start;
    this.upper = upper;
    single = c.type().isSingle();
    Stripe.Form adding = new Stripe.Form(single, a instanceof Panels, true);
    panel = adding.panel();
    steps = single ? Math.ceilDiv(depth, 2) : depth;
    slice = Math.ceilDiv(steps, Math.ceilDiv(steps, SLICE_DOUBLES / panel));
    next = Stripe.of(adding);
    first =
        start == Start.ZERO ? Stripe.of(new Stripe.Form(single, a instanceof Panels, false)) : next;
  }

  private int doubles(int numbers) {
    return single ? numbers / 2 : numbers;
  }

  @Override
  public void compute(Frame frame) {
    if (start == Start.NEGATED) {
      negate(frame.memory(), frame.output(), c.length());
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
    Stripe stripe = from == 0 ? first : next;
    int b = frame.input(1) + column * steps + from * panel;
    int bottom = rowsIn(column);
    int aheadStep = Math.min(LINE, Math.ceilDiv(panel, Math.ceilDiv(bottom, STRIPE)));
    int farthest = frame.input(1) + frame.inputLength(1) - count * aheadStep;
    int ahead = b + count * panel;
    int aStride = doubles(a.index(1, 0));
    int cStride = doubles(c.index(1, 0));
    int sum = frame.output() + doubles(c.index(0, column));
    int stored = c instanceof Panels ? panel : Math.min(doubles(panel), cStride - doubles(column));
    boolean ragged = single && 2 * (from + count) > depth;
    for (int row = 0;
        row < bottom;
        row += STRIPE, sum += STRIPE * cStride, ahead += count * aheadStep) {
      int left = frame.input(0) + (a instanceof Panels ? a.index(from, row) : row * aStride + from);
      int height = c instanceof Panels ? STRIPE : Math.min(STRIPE, rows - row);
      int stride = aStride;
      if (!(a instanceof Panels) && (height < STRIPE || ragged)) {
        left = padRows(frame, left, aStride, height, count, ragged);
        stride = slice;
      }
      int next = Math.min(ahead, farthest);
      if (height == STRIPE && stored == doubles(panel)) {
        stripe.multiply(memory, left, stride, b, sum, cStride, count, next, aheadStep);
      } else {
        int spare = frame.scratch();
        Arrays.fill(memory, spare, spare + STRIPE * panel, 0);
        Copier.CHOSEN.copy(memory, sum, cStride, memory, spare, panel, height, stored);
        stripe.multiply(memory, left, stride, b, spare, panel, count, next, aheadStep);
        Copier.CHOSEN.copy(memory, spare, panel, memory, sum, cStride, height, stored);
      }
    }
  }

  /** Copies an edge of A to the scratch, where rows and half a pair that it lacks are zeros. */
  private int padRows(Frame frame, int from, int stride, int height, int count, boolean halfPair) {
    double[] memory = frame.memory();
    int to = frame.scratch() + STRIPE * panel;
    Copier.CHOSEN.copy(memory, from, stride, memory, to, slice, height, count);
    Arrays.fill(memory, to + height * slice, to + STRIPE * slice, 0);
    for (int last = to + count - 1; halfPair && last < to + height * slice; last += slice) {
      memory[last] = Floats.pair(Floats.low(memory[last]), 0);
    }
    return to;
  }

  private int rowsIn(int column) {
    return upper ? Math.min(rows, column + panel) : rows;
  }

  /** The floating-point operations, padding included, with a float's counted as half. */
  long work() {
    long height = 0;
    for (int column = 0; column < columns; column += panel) {
      height += Panels.roundUp(rowsIn(column), STRIPE);
    }
    return 2 * height * panel * steps;
  }

  @Override
  public int scratch() {
    boolean whole =
        c instanceof Panels
            || (rows % STRIPE == 0 && columns % panel == 0 && (!single || depth % 2 == 0));
    return whole ? 0 : STRIPE * (panel + slice);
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
            + (a instanceof Panels ? "-transposed" : "")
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
