package dev.redblue.array;

import dev.redblue.scheduler.InputException;
import java.util.Arrays;

/**
 * The extents of a scalar, a vector or a matrix. A vector is one row, and a scalar one row of one
 * column, as broadcasting sees them.
 *
 * @param dimensions 0, 1 or 2
 * @param rows 1 unless it is a matrix
 * @param columns the last extent
 */
public record Shape(int dimensions, int rows, int columns) {
  /** Refuses an empty array, and extents that its dimensions do not have. */
  public Shape {
    if (dimensions < 0 || dimensions > 2 || rows < 1 || columns < 1) {
      throw new InputException(
          "an array has up to 2 dimensions of at least 1 each, not %d of %d x %d"
              .formatted(dimensions, rows, columns));
    } else if ((dimensions < 2 && rows > 1) || (dimensions < 1 && columns > 1)) {
      throw new InputException("%d x %d takes more dimensions".formatted(rows, columns));
    }
  }

  /** No extents give a scalar, one a vector, and two a matrix. */
  public static Shape of(int... extents) {
    if (extents.length > 2 || Arrays.stream(extents).anyMatch(extent -> extent < 1)) {
      throw new InputException(
          "an array has up to 2 dimensions of at least 1 each, not " + Arrays.toString(extents));
    }
    int columns = extents.length == 0 ? 1 : extents[extents.length - 1];
    return new Shape(extents.length, extents.length == 2 ? extents[0] : 1, columns);
  }

  /** The number of elements. */
  public long elements() {
    return (long) rows * columns;
  }

  /** As NumPy prints it: {@code ()}, {@code (3,)} or {@code (3, 4)}. */
  @Override
  public String toString() {
    return switch (dimensions) {
      case 0 -> "()";
      case 1 -> "(" + columns + ",)";
      default -> "(" + rows + ", " + columns + ")";
    };
  }
}
