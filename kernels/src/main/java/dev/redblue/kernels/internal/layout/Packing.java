package dev.redblue.kernels.internal.layout;

import dev.redblue.array.ElementType;
import dev.redblue.array.Layout;
import dev.redblue.array.RowMajor;

/**
 * Copies blocks of elements from one tile to another, and changes their layout, type and
 * orientation on the way. Any two layouts work, and the built-in ones have fast paths.
 */
public final class Packing {
  private double[] from = {};
  private int fromAt;
  private Layout source = Panels.operand(0, 0);
  private double[] to = {};
  private int toAt;
  private Layout target = source;
  private boolean transposed;

  private static final ThreadLocal<Packing> OWN = ThreadLocal.withInitial(Packing::new);
  private static final double[] NOTHING = {};

  private Packing() {}

  /** The calling thread's, aimed at a source tile, so that workers allocate nothing. */
  public static Packing from(double[] memory, int at, Layout layout) {
    Packing packing = OWN.get();
    packing.from = memory;
    packing.fromAt = at;
    packing.source = layout;
    return packing;
  }

  /** Aims at a target tile, in which the source's rows may become lanes. */
  public Packing to(double[] memory, int at, Layout layout, boolean transposing) {
    to = memory;
    toAt = at;
    target = layout;
    transposed = transposing;
    return this;
  }

  /** Copies a block of the source to a corner in the target, and lets go of both. */
  public void copy(int row, int lane, int rows, int lanes, int toRow, int toLane) {
    if (target instanceof PairedPanels && weaves(lane, toRow, toLane)) {
      weave(row, lane, rows, lanes, toRow, toLane);
    } else if (turnsCells(lane | toLane | rows | lanes)) {
      Copier.CHOSEN.transposeCells(
          from,
          fromAt + source.index(row, lane),
          source.index(1, 0),
          to,
          toAt + target.index(toRow, toLane),
          target.index(1, 0),
          rows,
          lanes);
    } else {
      for (int j = 0, across; j < lanes; j += across) {
        across = Math.min(lanes - j, run(source, lane + j));
        across = transposed ? across : Math.min(across, run(target, toLane + j));
        for (int i = 0, down; i < rows; i += down) {
          down = transposed ? Math.min(rows - i, run(target, toLane + i)) : rows;
          int targetRow = toRow + (transposed ? j : i);
          block(row + i, lane + j, down, across, targetRow, toLane + (transposed ? i : j));
        }
      }
    }
    from = NOTHING;
    to = NOTHING;
  }

  private boolean turnsCells(int extents) {
    return transposed && extents % Copier.LANES == 0 && hasCells(source) && hasCells(target);
  }

  private static boolean hasCells(Layout layout) {
    return layout instanceof RowMajor rows && rows.type() == ElementType.COMPLEX128;
  }

  /** The lanes from one on that follow each other evenly. Whole rows of complex cells count too. */
  private int run(Layout layout, int lane) {
    if (layout instanceof Panels panels) {
      return panels.panel() - lane % panels.panel();
    } else if (layout instanceof RowMajor && layout.type().isComplex() && !copiesCells(lane)) {
      return layout.imaginary() - (lane & (layout.imaginary() - 1));
    }
    return Integer.MAX_VALUE;
  }

  /** Cell by cell is the slower way, and is needed only if cells do not stay as they are. */
  private boolean copiesCells(int lane) {
    return !transposed && source.type() == target.type() && lane % source.imaginary() == 0;
  }

  private void block(int row, int lane, int rows, int lanes, int toRow, int toLane) {
    if (!isEven(source) || !isEven(target)) {
      elements(row, lane, rows, lanes, toRow, toLane);
      return;
    }
    long at = start(source, fromAt) + source.index(row, lane);
    long targetAt = start(target, toAt) + target.index(toRow, toLane);
    int cell = source.imaginary();
    int cells = source.type().isComplex() && lanes > cell ? lanes / cell * cell : 0;
    if (cells > 0) {
      plane(at, targetAt, rows, 2 * cells);
      if (cells < lanes) {
        block(row, lane + cells, rows, lanes - cells, toRow, toLane + cells);
      }
      return;
    }
    plane(at, targetAt, rows, lanes);
    if (source.type().isComplex() && target.type().isComplex()) {
      plane(at + cell, targetAt + target.imaginary(), rows, lanes);
    }
  }

  private static boolean isEven(Layout layout) {
    return layout instanceof RowMajor || layout instanceof Panels;
  }

  private static long start(Layout layout, int at) {
    return layout.type().isSingle() ? 2L * at : at;
  }

  /** Copies rows of numbers. Offsets count numbers of each side's precision. */
  private void plane(long at, long targetAt, int rows, int count) {
    int stride = source.index(1, 0);
    int toStride = target.index(1, 0);
    boolean fromFloats = source.type().isSingle();
    boolean toFloats = target.type().isSingle();
    if (!fromFloats && !toFloats) {
      if (transposed) {
        Copier.CHOSEN.transpose(from, (int) at, stride, to, (int) targetAt, toStride, rows, count);
      } else {
        Copier.CHOSEN.copy(from, (int) at, stride, to, (int) targetAt, toStride, rows, count);
      }
      return;
    }
    boolean paired =
        (!fromFloats || (at | stride) % 2 == 0) && (!toFloats || (targetAt | toStride) % 2 == 0);
    int evenRows = transposed ? rows & -2 : rows;
    int even = paired && (!transposed || (fromFloats && toFloats)) ? count & -2 : 0;
    if (even > 0) {
      int sourceAt = (int) (fromFloats ? at / 2 : at);
      int targetStart = (int) (toFloats ? targetAt / 2 : targetAt);
      pairs(sourceAt, targetStart, evenRows, even / 2);
    }
    for (int i = even < count ? 0 : evenRows; i < rows; i++) {
      for (int j = i < evenRows ? even : 0; j < count; j++) {
        long index = at + (long) i * stride + j;
        double value = fromFloats ? Floats.get(from, index) : from[(int) index];
        index = targetAt + (transposed ? (long) j * toStride + i : (long) i * toStride + j);
        if (toFloats) {
          Floats.set(to, index, (float) value);
        } else {
          to[(int) index] = value;
        }
      }
    }
  }

  /** Copies rows of so many pairs of numbers, of which at least one side has floats. */
  private void pairs(int at, int targetAt, int rows, int pairs) {
    int stride = source.index(1, 0) / (source.type().isSingle() ? 2 : 1);
    int toStride = target.index(1, 0) / (target.type().isSingle() ? 2 : 1);
    if (source.type().isSingle() != target.type().isSingle()) {
      for (int row = 0; row < rows; row++) {
        convert(at + row * stride, targetAt + row * toStride, pairs);
      }
    } else if (!transposed) {
      Copier.CHOSEN.copy(from, at, stride, to, targetAt, toStride, rows, pairs);
    } else {
      for (int row = 0; row < rows; row += 2) {
        for (int i = 0, j = targetAt + row / 2; i < pairs; i++, j += 2 * toStride) {
          double upper = from[at + row * stride + i];
          double lower = from[at + (row + 1) * stride + i];
          to[j] = Floats.pair(Floats.low(upper), Floats.low(lower));
          to[j + toStride] = Floats.pair(Floats.high(upper), Floats.high(lower));
        }
      }
    }
  }

  private void convert(int at, int targetAt, int pairs) {
    if (source.type().isSingle()) {
      for (int i = 0; i < pairs; i++) {
        to[targetAt + 2 * i] = Floats.low(from[at + i]);
        to[targetAt + 2 * i + 1] = Floats.high(from[at + i]);
      }
    } else {
      for (int i = 0; i < pairs; i++) {
        to[targetAt + i] = Floats.pair((float) from[at + 2 * i], (float) from[at + 2 * i + 1]);
      }
    }
  }

  private boolean weaves(int lane, int toRow, int toLane) {
    return !transposed
        && source instanceof RowMajor(ElementType type, _, int pitch)
        && type == ElementType.FLOAT32
        && (pitch | lane | toRow) % 2 == 0
        && toLane % PairedPanels.WIDTH == 0;
  }

  private void weave(int row, int lane, int rows, int lanes, int toRow, int toLane) {
    int evenRows = rows & -2;
    int whole = lanes & -2;
    int stride = source.index(1, 0) / 2;
    for (int j = 0; j < whole; j += PairedPanels.WIDTH) {
      int at = fromAt + source.index(row, lane + j) / 2;
      int panel = toAt + target.index(toRow, toLane + j) / 2;
      for (int i = 0; i < evenRows; i += 2) {
        int even = at + i * stride;
        int woven = panel + i / 2 * PairedPanels.WIDTH;
        if (whole - j >= PairedPanels.WIDTH) {
          Copier.CHOSEN.weave(from, even, even + stride, to, woven);
        } else {
          Copier.weavePairs(from, even, even + stride, to, woven, (whole - j) / 2);
        }
      }
    }
    elements(row, lane + whole, evenRows, lanes - whole, toRow, toLane + whole);
    elements(row + evenRows, lane, rows - evenRows, lanes, toRow + evenRows, toLane);
  }

  private void elements(int row, int lane, int rows, int lanes, int toRow, int toLane) {
    int parts = Math.min(source.type().parts(), target.type().parts());
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < lanes; j++) {
        for (int part = 0; part < parts; part++) {
          double value = source.get(from, fromAt, row + i, lane + j, part);
          target.set(
              to, toAt, toRow + (transposed ? j : i), toLane + (transposed ? i : j), part, value);
        }
      }
    }
  }

  /** Whether copying so many elements of a type leaves part of a layout unwritten. */
  public static boolean leavesGaps(Layout layout, ElementType copied, long elements) {
    long bytes =
        elements * layout.type().real().bytes() * Math.min(copied.parts(), layout.type().parts());
    return bytes != (long) layout.length() * Double.BYTES;
  }
}
