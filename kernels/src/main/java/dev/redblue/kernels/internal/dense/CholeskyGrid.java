package dev.redblue.kernels.internal.dense;

/**
 * The tiles of a factorisation, and the numbers of their nodes.
 *
 * <p>The graph computes U, the transpose of L, because the update kernel then reads both of its
 * operands in the layout it writes. Tiles on and above the diagonal are numbered column by column.
 * First come the inputs, then the outputs' chains: a tile in row i has i updates, then its final
 * value, then a slice of that as the graph's output.
 *
 * @param cuts the cuts of the rows, and of the columns
 */
record CholeskyGrid(Cuts cuts) {
  /** The tiles along a side. */
  int count() {
    return cuts.count();
  }

  int input(int row, int column) {
    return column * (column + 1) / 2 + row;
  }

  /** A tile's running sum once the rows above a step are in it; at step 0, the input. */
  int sum(int row, int column, int step) {
    return step == 0 ? input(row, column) : chain(row, column) + step - 1;
  }

  /** The tile of U. */
  int factor(int row, int column) {
    return chain(row, column) + row;
  }

  int output(int row, int column) {
    return factor(row, column) + 1;
  }

  /** The column of an input or an output. */
  int columnOf(int node) {
    int column = 0;
    while (column + 1 < count() && node >= like(node, 0, column + 1)) {
      column++;
    }
    return column;
  }

  /** The row of an input or an output in a known column. */
  int rowOf(int node, int column) {
    int row = 0;
    while (node > like(node, row, column)) {
      row++;
    }
    return row;
  }

  Panels layout(int row, int column) {
    return Panels.accumulator(cuts.size(row), cuts.size(column));
  }

  double nodes() {
    return count() * (count() + 1.0) * (count() + 8.0) / 6;
  }

  /** The bytes of the largest tile. */
  long tileBytes() {
    return bytes(count() - 1, count() - 1);
  }

  /** The bytes that the largest node takes with its inputs. The last tiles are the largest. */
  long leastMemory() {
    int last = count() - 1;
    long least = 2 * tileBytes();
    if (last >= 1) {
      long above = bytes(last - 1, last);
      least = Math.max(least + above, 2 * above + bytes(last - 1, last - 1));
    }
    return last >= 2 ? Math.max(least, 2 * tileBytes() + 2 * bytes(last - 2, last)) : least;
  }

  private long bytes(int row, int column) {
    return (long) layout(row, column).length() * Double.BYTES;
  }

  private int like(int node, int row, int column) {
    return node < chain(0, 0) ? input(row, column) : output(row, column);
  }

  private int chain(int row, int column) {
    long earlierColumns = (long) column * (column + 1) * (column + 5) / 6;
    return input(0, count()) + (int) earlierColumns + row * (row + 3) / 2;
  }
}
