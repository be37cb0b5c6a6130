package dev.redblue.kernels.internal.fft;

import dev.redblue.array.ElementType;
import dev.redblue.array.Operation;
import dev.redblue.array.RowMajor;
import dev.redblue.array.Tiler;
import dev.redblue.array.Window;

/**
 * The transform of all lines along an axis, in doubles. Where a strip of lines fits fast memory it
 * is one node, with a line in each lane. A longer line takes several {@link Passes}.
 *
 * @param length the elements of a line; for a real one, on its real side
 * @param real whether the lines are real, and their spectra only the frequencies up to the half
 */
public record AxisTransform(int length, int lines, int axis, boolean real, boolean inverse)
    implements Operation {
  /** Fewer lines than this leave most lanes of a strip empty. */
  private static final int LEAST_LINES = 4;

  /** So short a line is not worth cutting into digits. */
  private static final int SHORT = 32;

  /** Up to this length, a strip can hold the convolution that a large prime factor takes. */
  private static final int LONGEST_CHIRPED = 512;

  private static final int MANY_STRIPS = 1 << 11;
  private static final int LEAST_STRIP_BYTES = 1 << 15;

  /** Refuses a length past the limits. */
  public AxisTransform {
    Chirp.requireFeasible(length);
  }

  @Override
  public String name() {
    return (inverse ? "i" : "") + (real ? "r" : "") + "fft" + axis;
  }

  /** Whether it can be laid as it is; else it must be put as a convolution. */
  public boolean isDirect() {
    return Primes.isSmooth(length) || (lines >= LEAST_LINES && length <= LONGEST_CHIRPED);
  }

  @Override
  public boolean readsLines(int operand, int along) {
    return along == axis;
  }

  @Override
  public void lay(Tiler tiler) {
    int narrowest = tiler.tileSize().isPresent() ? Splits.namedWidth(tiler) : Splits.NARROWEST;
    boolean whole = length <= SHORT || !Primes.isSmooth(length);
    if (whole
        && bytes(narrowest) > tiler.memoryBound().orElse(Long.MAX_VALUE)
        && length > Splits.NARROWEST
        && Primes.isSmooth(length)) {
      whole = false;
    } else if (whole && bytes(narrowest) > tiler.memoryBound().orElse(Long.MAX_VALUE)) {
      throw tiler.tooLittleMemory(bytes(narrowest));
    }
    if (whole || (lines >= LEAST_LINES && bytes(narrowest) <= Splits.allowed(tiler))) {
      layStrips(tiler, tiler.tileSize().isPresent() ? narrowest : width(tiler));
      return;
    }
    Passes passes = new Passes(tiler, new Splits(1, length, real, lines).choose(tiler), inverse);
    for (int line = 0; line < lines; line++) {
      passes.lay(axis, line);
    }
  }

  private int frequencies() {
    return real ? length / 2 + 1 : length;
  }

  /** The bytes of a strip before and after, and of the scratch. */
  private long bytes(int width) {
    long doubles = 2L * frequencies() * width + (real ? 1L : 2L) * length * width;
    return (doubles + LineKernel.scratch(length, real, width)) * Double.BYTES;
  }

  /** Wide strips move well, but must stay in the private cache and be enough for every shade. */
  private int width(Tiler tiler) {
    long room = Math.min(tiler.cacheBytes() * 9 / 16, tiler.memoryBound().orElse(Long.MAX_VALUE));
    int width = Splits.NARROWEST;
    while (bytes(2 * width) <= room
        && 2L * width * tiler.shades() <= lines
        && (width < Splits.WIDTHS.getFirst()
            || bytes(width) < LEAST_STRIP_BYTES
            || lines / width > MANY_STRIPS)) {
      width *= 2;
    }
    return width;
  }

  private void layStrips(Tiler tiler, int width) {
    tiler.reportTileSize(width);
    RowMajor signal = new RowMajor(ElementType.of(false, !real), length, width);
    RowMajor spectrum = new RowMajor(ElementType.COMPLEX128, frequencies(), width);
    RowMajor from = inverse ? spectrum : signal;
    RowMajor to = inverse ? signal : spectrum;
    LineKernel kernel =
        new LineKernel(length, real, inverse, width, from.rows(), inverse ? 1.0 / length : 1);
    for (int first = 0; first < lines; first += Math.min(width, lines - first)) {
      int lanes = Math.min(width, lines - first);
      tiler.task(0);
      int input = tiler.read(0, strip(from.rows(), first, lanes), from);
      Window window = strip(to.rows(), first, lanes);
      LineKernel own = kernel.on(lanes);
      tiler.write(tiler.node(window.toString(), to.length(), own.work(), own, input), window, to);
    }
  }

  private Window strip(int rows, int first, int lanes) {
    Window down = Window.of(0, first, rows, lanes);
    return axis == 0 ? down : down.transposed();
  }
}
