package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.layout.Panels.STRIPE;

import dev.redblue.array.Layout;
import dev.redblue.array.RowMajor;
import dev.redblue.kernels.internal.layout.Copier;
import dev.redblue.kernels.internal.layout.Floats;
import dev.redblue.kernels.internal.layout.PairedPanels;
import dev.redblue.kernels.internal.layout.Panels;
import dev.redblue.kernels.support.VectorPath;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.support.Loan;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Adds the product of two tiles to a third. Its inputs are A, B and, unless the sum starts here,
 * the sum.
 *
 * <p>It walks the sum in the order in which that lies, so that the processor reads it ahead. Along
 * rows, a stripe of A stays in the first-level cache, and B comes from the second. Down panels, a
 * panel of B stays, and A comes from the second.
 */
final class UpdateKernel implements Loan.Borrower {
  /** The doubles of a panel of B that go through the first-level cache together. */
  private static final int SLICE_DOUBLES = 4224;

  /** A problem with updates of so many operations takes longer uncompiled than compiling does. */
  private static final long PRECOMPILED_WORK = 8_000_000;

  /** With more rows, a short last stripe saves too little for a micro-kernel of its own. */
  private static final int FEW_ROWS = 64;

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
  private final int band;

  /** By whether it writes to a {@code float[]}, is in the last rows, and in the last panel. */
  private final @Nullable Stripe[] stripes = new Stripe[8];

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
    this(a, panel, c, rows, depth, columns, start, upper, Long.MAX_VALUE);
  }

  /** The same, which takes B in bands of columns where all of it would not stay in a cache. */
  UpdateKernel(
      Layout a,
      int panel,
      Layout c,
      int rows,
      int depth,
      int columns,
      Start start,
      boolean upper,
      long cacheBytes) {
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
    slice =
        c instanceof Panels
            ? Panels.roundUp(Math.ceilDiv(steps, Math.ceilDiv(steps, SLICE_DOUBLES / panel)), 2)
            : steps;
    long panelBytes = (long) steps * panel * Double.BYTES;
    int panels = Math.ceilDiv(columns, panel);
    long bands =
        panels * panelBytes <= cacheBytes / 2
            ? 1
            : Math.ceilDiv(panels * panelBytes, cacheBytes / 8 * 3);
    band = (int) Math.ceilDiv(panels, bands) * panel;
    Layout b = single ? new PairedPanels(depth, columns) : new Panels(depth, columns, depth, panel);
    RowUpdate loops = new RowUpdate(a, b, c, rows, depth, columns, upper);
    byRows = !VectorPath.CHOSEN.isVector() && loops.pays() ? loops : null;
    compiled = work() >= PRECOMPILED_WORK ? stripe(false, 0, 0).precompile() : () -> {};
  }

  /** A stripe has no state, so a race to fill a place does no harm. */
  private Stripe stripe(boolean toFloats, int row, int column) {
    boolean low = heightAt(row) < STRIPE;
    int index = (toFloats ? 4 : 0) + (low ? 2 : 0) + (column + panel < columns ? 0 : 1);
    Stripe stripe = stripes[index];
    if (stripe == null) {
      boolean byDepth = a instanceof Panels;
      stripe =
          Stripe.of(
              new Stripe.Form(
                  single,
                  byDepth,
                  toFloats,
                  heightAt(row),
                  panel,
                  widthAt(column),
                  steps % 2 == 0));
      stripes[index] = stripe;
    }
    return stripe;
  }

  /** The rows that are computed of the stripe that starts at a row. */
  private int heightAt(int row) {
    boolean few = rows <= FEW_ROWS && !(c instanceof Panels) && VectorPath.CHOSEN.isVector();
    return few ? Math.min(STRIPE, Panels.roundUp(rows - row, 2)) : STRIPE;
  }

  /** The columns that the sum stores of the panel that starts at a column. */
  private int widthAt(int column) {
    return c instanceof Panels ? panel : Math.min(panel, c.index(1, 0) - column);
  }

  private int doubles(int numbers) {
    return single ? numbers / 2 : numbers;
  }

  @Override
  public boolean borrows(int input) {
    if (!VectorPath.CHOSEN.isVector() || c instanceof Panels) {
      return false;
    } else if (input == Loan.OUTPUT) {
      return columns == c.index(1, 0) && !upper;
    }
    return input == 0 && !single && a instanceof RowMajor;
  }

  @Override
  public void compute(Frame frame) {
    compiled.run();
    double[] memory = frame.memory();
    if (start == Start.NEGATED) {
      negate(memory, frame.output(), c.length());
    }
    if (byRows != null) {
      if (start == Start.ZERO) {
        Arrays.fill(memory, frame.output(), frame.output() + c.length(), 0);
      }
      byRows.add(frame);
      return;
    }
    Operands arrays = Operands.within(memory, doubles(a.index(1, 0)), doubles(c.index(1, 0)));
    if (c instanceof Panels) {
      for (int column = 0; column < columns; column += panel) {
        for (int from = 0; from < steps; from += slice) {
          arrays.depth = Math.min(slice, steps - from);
          downPanel(frame, arrays, column, from);
        }
      }
    } else {
      for (int first = 0; first < columns; first += band) {
        alongRows(frame, arrays, first, Math.min(columns, first + band));
      }
    }
    arrays.release();
  }

  static void negate(double[] memory, int at, int length) {
    for (int i = at; i < at + length; i++) {
      memory[i] = -memory[i];
    }
  }

  /** Adds a slice of the depth to one panel, and reads the next slice of B ahead meanwhile. */
  private void downPanel(Frame frame, Operands arrays, int column, int from) {
    Stripe stripe = stripe(false, 0, column);
    int count = arrays.depth;
    int b = frame.input(1) + column * steps + from * panel;
    int last = Math.min(frame.input(1) + frame.inputLength(1), b + 2 * count * panel) - count;
    int ahead = b + count * panel;
    int sum = frame.output() + c.index(0, column);
    int bottom = rowsIn(column);
    for (int row = 0; row < bottom; row += STRIPE, sum += STRIPE * panel, ahead += count) {
      int left = frame.input(0) + a.index(from, row);
      stripe.multiply(frame.memory(), arrays, left, b, sum, sum, STRIPE, Math.min(ahead, last));
    }
  }

  /**
   * Takes a stripe at a time across a band of panels, and reads the next stripe of A ahead
   * meanwhile.
   */
  private void alongRows(Frame frame, Operands arrays, int first, int end) {
    double[] memory = frame.memory();
    arrays.aStride = doubles(a.index(1, 0));
    int left = frame.input(0);
    int out = frame.output();
    Loan loan = borrows(0) ? Loan.of(frame, 0) : null;
    if (loan != null) {
      arrays.a = (double[]) loan.array();
      arrays.aStride = loan.pitch();
      left = loan.offset();
    }
    loan = borrows(Loan.OUTPUT) ? Loan.of(frame, Loan.OUTPUT) : null;
    if (loan != null) {
      arrays.out = loan.array();
      arrays.outStride = loan.pitch();
      out = loan.offset();
    }
    if (start == Start.ZERO) {
      arrays.startSums();
    }
    arrays.depth = steps;
    boolean toFloats = arrays.out instanceof float[];
    boolean byDepth = a instanceof Panels;
    int aStride = arrays.aStride;
    int b = frame.input(1);
    int sums = frame.output();
    for (int row = 0; row < rows; row += STRIPE) {
      int height = Math.min(STRIPE, rows - row);
      int stripe = left + (byDepth ? a.index(0, row) : row * aStride);
      if (single && depth % 2 == 1) {
        stripe = padPair(frame, stripe, aStride, height, steps);
        arrays.aStride = steps;
      }
      int next = row + STRIPE;
      for (int column = Math.max(first, upper ? row / panel * panel : 0);
          column < end;
          column += panel) {
        int ahead =
            byDepth
                ? left + Math.min(next + 3 * STRIPE, rows - 1) * steps
                : left + Math.min(next, rows - 1) * aStride;
        next += next < row + 2 * STRIPE - 1 ? 1 : 0;
        stripe(toFloats, row, column)
            .multiply(
                memory,
                arrays,
                stripe,
                b + column * steps,
                start == Start.ZERO ? 0 : sums + row * arrays.sumStride + doubles(column),
                out + row * arrays.outStride + (toFloats ? column : doubles(column)),
                height,
                ahead);
      }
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
      int last = (rowsIn(column) - 1) / STRIPE * STRIPE;
      sums += (long) (last + heightAt(last)) * widthAt(column);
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
            + (byRows != null ? "-rows" : band < columns ? "-bands" : "")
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
