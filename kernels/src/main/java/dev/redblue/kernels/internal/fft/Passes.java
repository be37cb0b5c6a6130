package dev.redblue.kernels.internal.fft;

import dev.redblue.array.ElementType;
import dev.redblue.array.RowMajor;
import dev.redblue.array.Tiler;
import dev.redblue.array.Window;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lays a transform as one pass for each of its {@link Digits}. An inverse takes the same passes
 * backwards, so it starts on the very tiles that the forward transform ends with, and whatever lies
 * between the two needs no reordering.
 */
final class Passes {
  private final Tiler tiler;
  private final Digits digits;
  private final boolean inverse;
  private final int width;
  private final LineKernel first;
  private final PassKernel.Shared[] later;

  /** By the middle digits, then the run of the first digit, then the run of the last. */
  private final int[] pieces;

  private int axis;
  private int line;

  Passes(Tiler tiler, Digits digits, boolean inverse) {
    this.tiler = tiler;
    this.digits = digits;
    this.inverse = inverse;
    width = digits.width();
    pieces = new int[Math.toIntExact(digits.pieces())];
    int extent = digits.extents()[0];
    double factor = inverse ? 1.0 / digits.product(0, digits.last() + 1) : 1;
    first = new LineKernel(extent, digits.real(), inverse, width, inverse ? width : extent, factor);
    later = new PassKernel.Shared[digits.last() + 1];
    for (int digit = 1; digit < later.length; digit++) {
      later[digit] = shared(digit);
    }
    tiler.reportTileSize(width);
  }

  private PassKernel.Shared shared(int digit) {
    int extent = digits.extents()[digit];
    Roots roots = new Roots(digits.product(digits.axisStart(digit), digit + 1));
    int laneStep = digits.axisStart(digit) == 0 ? 1 : 0;
    int sign = inverse ? -1 : 1;
    int rows = digit == digits.last() ? width : 1;
    return new PassKernel.Shared(
        LineTransform.of(extent),
        Twiddles.of(roots, width, laneStep, sign, rows),
        Twiddles.of(roots, width, laneStep, sign * rows, Math.ceilDiv(extent, rows)),
        width,
        digit == digits.last(),
        digit == 1,
        inverse);
  }

  /**
   * Lays the transform of one line along an axis, or of the whole grid if the digits have two axes.
   */
  void lay(int along, int index) {
    axis = along;
    line = index;
    for (int stage = 0; stage <= digits.last(); stage++) {
      int digit = inverse ? digits.last() - stage : stage;
      if (digit == 0) {
        for (int block = 0; block < digits.middles() * digits.runs(digits.last()); block++) {
          tiler.task(stage);
          firstPass(block);
        }
      } else if (digit < digits.last()) {
        middlePass(stage, digit);
      } else {
        for (int block = 0; block < digits.middles() * digits.runs(0); block++) {
          tiler.task(stage);
          lastPass(block);
        }
      }
    }
  }

  private boolean isGrid() {
    return digits.firstAxis() <= digits.last();
  }

  /** Rows a stride apart, in the row-major order of the line or of the grid. */
  private Window window(long start, int rows, long stride, int lanes, boolean turned) {
    if (!isGrid()) {
      int along = (int) start;
      return Window.strided(
          axis == 0 ? along : line,
          axis == 0 ? line : along,
          rows,
          axis,
          (int) stride,
          lanes,
          axis);
    }
    long columns = digits.product(digits.firstAxis(), digits.last() + 1);
    int top = (int) (start / columns);
    int left = (int) (start % columns);
    return turned
        ? Window.strided(top, left, rows, 1, (int) stride, lanes, 0)
        : Window.strided(top, left, rows, 0, (int) (stride / columns), lanes, 1);
  }

  private void firstPass(int block) {
    int last = digits.last();
    int lastRuns = digits.runs(last);
    int lane = block % lastRuns * width;
    long start = (long) (block / lastRuns) * digits.extents()[last] + lane;
    int rows = digits.extents()[0];
    Window window =
        window(
            start,
            rows,
            digits.product(1, last + 1),
            Math.min(width, digits.extents()[last] - lane),
            false);
    RowMajor layout = new RowMajor(ElementType.of(false, !digits.real()), rows, width);
    int firstPiece = piece(block / lastRuns, 0, block % lastRuns);
    String name = name(0, block);
    LineKernel kernel = first.on(window.lanes());
    if (inverse) {
      tiler.write(
          tiler.node(name, layout.length(), kernel.work(), kernel, gather(0, firstPiece, lastRuns)),
          window,
          layout);
    } else {
      int signal = tiler.read(0, window, layout);
      cut(
          0,
          tiler.node(name, (int) digits.blockLength(0), kernel.work(), kernel, signal),
          firstPiece,
          lastRuns);
    }
  }

  private void middlePass(int stage, int digit) {
    int runs = digits.runs(0) * digits.runs(digits.last());
    int stride = (int) digits.product(digit + 1, digits.last()) * runs;
    for (int piece = 0, block = 0; piece < pieces.length; piece++) {
      if (digits.valueIn(piece / runs, digit) == 0) {
        tiler.task(stage);
        int length = (int) digits.blockLength(digit);
        cut(
            digit,
            pass(digit, block++, piece, null, length, gather(digit, piece, stride)),
            piece,
            stride);
      }
    }
  }

  /** A tile of the spectrum. */
  private record Part(Window window, RowMajor layout) {}

  private void lastPass(int block) {
    int last = digits.last();
    int middles = middlesOf(block);
    int lane = block % digits.runs(0) * width;
    long start = lane * digits.resultWeight(0);
    for (int digit = 1; digit < last; digit++) {
      start += digits.valueIn(middles, digit) * digits.resultWeight(digit);
    }
    int rows = digits.extents()[last];
    int lanes = Math.min(width, digits.frequencies(0) - lane);
    HalfSpectrum half =
        digits.real()
            ? new HalfSpectrum(
                (int) digits.product(0, last + 1),
                digits.extents()[0],
                (int) start,
                rows,
                lanes,
                width)
            : null;
    List<Part> parts = new ArrayList<>();
    addPart(parts, start, half == null ? rows : half.lowerRows, lanes);
    if (half != null) {
      addPart(parts, half.upperStart(), half.upperRows, half.upperLanes());
    }
    int firstPiece = piece(middles, block % digits.runs(0), 0);
    if (inverse) {
      int[] inputs =
          parts.stream().mapToInt(part -> tiler.read(0, part.window, part.layout)).toArray();
      inputs = inputs.length > 0 ? inputs : new int[] {tiler.constant("zero", new double[1])};
      cut(
          last,
          pass(last, block, firstPiece, half, (int) digits.blockLength(last), inputs),
          firstPiece,
          1);
      return;
    }
    int node =
        pass(
            last,
            block,
            firstPiece,
            half,
            (rows + (half == null ? 0 : 1)) * 2 * width,
            gather(last, firstPiece, 1));
    int offset = 0;
    for (Part part : parts) {
      tiler.write(node, offset, part.window, part.layout);
      offset += part.layout.length();
    }
  }

  private void addPart(List<Part> parts, long start, int rows, int lanes) {
    if (rows > 0) {
      Window window = window(start, rows, digits.resultWeight(digits.last()), lanes, true);
      parts.add(new Part(window, new RowMajor(ElementType.COMPLEX128, rows, width)));
    }
  }

  /**
   * Blocks of the last pass count in the order of their frequencies, which reverses the middle
   * digits.
   */
  private int middlesOf(int block) {
    int rest = block / digits.runs(0);
    int combination = 0;
    for (int digit = 1; digit < digits.last(); digit++) {
      combination = combination * digits.extents()[digit] + rest % digits.extents()[digit];
      rest /= digits.extents()[digit];
    }
    return combination;
  }

  private int pass(
      int digit, int block, int firstPiece, @Nullable HalfSpectrum half, int length, int[] inputs) {
    int middlesAndRun = firstPiece / digits.runs(digits.last());
    long frequency = 0;
    for (int earlier = digits.axisStart(digit); earlier < digit; earlier++) {
      int value =
          earlier == 0
              ? middlesAndRun % digits.runs(0) * width
              : digits.valueIn(middlesAndRun / digits.runs(0), earlier);
      frequency += value * digits.frequencyWeight(earlier);
    }
    PassKernel.Shared pass = later[digit];
    // Only the first line's blocks get tables, so that many lines do not multiply them.
    long size = line == 0 ? digits.product(0, digits.last() + 1) : Long.MAX_VALUE;
    int lanes = Math.min(width, digits.frequencies(0) - middlesAndRun % digits.runs(0) * width);
    PassKernel kernel =
        new PassKernel(
            pass,
            pass.byRow().at(frequency, size),
            pass.byPiece().at(frequency, size),
            lanes,
            half);
    return tiler.node(name(digit, block), length, kernel.work(), kernel, inputs);
  }

  private int[] gather(int digit, int firstPiece, int stride) {
    int[] inputs = new int[(int) (digits.blockLength(digit) / digits.pieceLength())];
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] = pieces[firstPiece + i * stride];
    }
    return inputs;
  }

  private void cut(int digit, int whole, int firstPiece, int stride) {
    int length = digits.pieceLength();
    for (int i = 0; i < digits.blockLength(digit) / length; i++) {
      pieces[firstPiece + i * stride] = tiler.slice(whole, i * length, length);
    }
  }

  private int piece(int middles, int firstRun, int lastRun) {
    return (middles * digits.runs(0) + firstRun) * digits.runs(digits.last()) + lastRun;
  }

  private String name(int digit, int block) {
    return " pass" + (digit + 1) + "[" + (line == 0 ? "" : line + ",") + block + "]";
  }
}
