package dev.redblue.kernels.internal.fft;

import static dev.redblue.kernels.internal.layout.Copier.LANES;

import dev.redblue.runtime.Frame;
import java.util.Arrays;

/**
 * One block of the last pass of a real transform, as two tiles of the half spectrum.
 *
 * <p>The passes carry only the first digit's frequencies up to half of it. A block's lower rows
 * then are frequencies up to half of the length. Its upper rows lie beyond, and are the conjugates
 * of frequencies that no block has, so they are kept mirrored, after the lower ones. A lane whose
 * first digit is 0 or a half is its own mirror image, and has no upper part.
 */
final class HalfSpectrum {
  private final int length;
  private final int firstExtent;
  private final int start;
  private final int rows;
  private final int lanes;
  private final int width;
  private final int stride;
  private final int firstMirrored;
  private final int endMirrored;

  /** The rows that have a frequency up to the half. */
  final int lowerRows;

  /** The rows that have a frequency beyond the half. One row can be both lower and upper. */
  final int upperRows;

  /**
   * A block of a real length.
   *
   * @param firstExtent the values of the first digit
   * @param start the frequency in the block's first row and lane
   * @param rows the values of the last digit
   * @param lanes the lanes that are data
   * @param width the lanes in a row
   */
  HalfSpectrum(int length, int firstExtent, int start, int rows, int lanes, int width) {
    this.length = length;
    this.firstExtent = firstExtent;
    this.start = start;
    this.rows = rows;
    this.lanes = lanes;
    this.width = width;
    stride = length / rows;
    firstMirrored = isOwnMirror(0) ? 1 : 0;
    endMirrored = isOwnMirror(lanes - 1) ? lanes - 1 : lanes;
    lowerRows = start > length / 2 ? 0 : (length / 2 - start) / stride + 1;
    boolean shared = lowerRows > 0 && frequency(lowerRows - 1, endMirrored - 1) > length / 2;
    upperRows = upperLanes() == 0 ? 0 : rows - lowerRows + (shared ? 1 : 0);
  }

  private long frequency(int row, int lane) {
    return start + (long) row * stride + lane;
  }

  private boolean isOwnMirror(int lane) {
    return 2L * (start + lane) % firstExtent == 0;
  }

  int upperLanes() {
    return Math.max(0, endMirrored - firstMirrored);
  }

  /** The frequency in the upper tile's first row and lane. */
  int upperStart() {
    return (int) (length - frequency(rows - 1, endMirrored - 1));
  }

  /** Mirrors the upper rows of a block, which has room for one row more, through a spare row. */
  void fold(double[] memory, int block, int spare) {
    int row = 2 * width;
    int lower = lowerRows;
    if (upperRows > rows - lower) {
      mirror(memory, block + (lower - 1) * row, block + rows * row);
    }
    for (int low = lower, high = rows - 1; upperRows > 0 && low <= high; low++, high--) {
      Butterflies.CHOSEN.copy(memory, block + low * row, spare, row, 1, 1);
      if (low < high) {
        mirror(memory, block + high * row, block + low * row);
      }
      mirror(memory, spare, block + high * row);
    }
  }

  /** Reverses and conjugates the lanes up to the last that is mirrored. It is its own inverse. */
  private void mirror(double[] memory, int source, int target) {
    int end = endMirrored;
    if (end % LANES == 0) {
      Butterflies.CHOSEN.mirror(memory, source, target, 2 * end);
      Arrays.fill(memory, target + 2 * end, target + Butterflies.used(lanes), 0);
      return;
    }
    for (int lane = 0; lane < Butterflies.used(lanes) / 2; lane++) {
      int from = source + Butterflies.realPart(Math.max(0, end - 1 - lane), LANES);
      int to = target + Butterflies.realPart(lane, LANES);
      memory[to] = lane < end ? memory[from] : 0;
      memory[to + LANES] = lane < end ? -memory[from + LANES] : 0;
    }
  }

  /**
   * Writes a row of the block from its tiles, which are the inputs. A lane that is its own mirror
   * image gets its lower part twice and no upper part, which gives the same real result.
   */
  void unfold(Frame frame, int index, int target) {
    double[] memory = frame.memory();
    int row = 2 * width;
    int lower = frame.input(0) + index * row;
    boolean hasLower = index < lowerRows;
    boolean hasUpper = index >= rows - upperRows;
    if (hasUpper) {
      mirror(memory, frame.input(frame.inputs() - 1) + (rows - 1 - index) * row, target);
    } else if (hasLower) {
      Butterflies.CHOSEN.copy(memory, lower, target, row, 1, 1);
    }
    boolean regular = hasLower != hasUpper;
    if (regular && upperLanes() == lanes) {
      return;
    }
    for (int lane = 0;
        lane < (regular ? lanes : width);
        lane += regular ? Math.max(1, lanes - 1) : 1) {
      boolean low = lane < lanes && frequency(index, lane) <= length / 2;
      boolean own = lane >= lanes || isOwnMirror(lane);
      if (own || (low && !regular)) {
        boolean end = frequency(index, lane) == 0 || 2 * frequency(index, lane) == length;
        int weight = own && !end ? 2 : 1;
        int re = Butterflies.realPart(lane, LANES);
        memory[target + re] = low ? weight * memory[lower + re] : 0;
        memory[target + re + LANES] = low && !end ? weight * memory[lower + re + LANES] : 0;
      }
    }
  }
}
