package dev.redblue.kernels.internal.dense;

/**
 * The tiles of a product, and the numbers of their nodes: first A's tiles, then B's, then for each
 * tile of the result its running sums.
 *
 * @param rows the cuts of A's and the result's rows
 * @param depth the cuts of the shared dimension, one for each step
 * @param columns the cuts of B's and the result's columns
 */
record ProductGrid(Cuts rows, Cuts depth, Cuts columns) {
  int a(int row, int step) {
    return row * depth.count() + step;
  }

  int b(int step, int column) {
    return a(rows.count() + column, step);
  }

  /** A tile of the result after a step. */
  int sum(int row, int column, int step) {
    return b(step, columns.count() + row * columns.count() + column);
  }

  Slivers layoutOfA(int row, int step) {
    return new Slivers(rows.size(row), depth.size(step));
  }

  Panels layoutOfB(int step, int column) {
    return Panels.operand(depth.size(step), columns.size(column));
  }

  Panels layoutOfSum(int row, int column) {
    return Panels.accumulator(rows.size(row), columns.size(column));
  }

  double nodes() {
    return (double) depth.count() * ((rows.count() + 1.0) * (columns.count() + 1.0) - 1);
  }

  /** The bytes that a shade needs to hold a block of sums with one step's operands. */
  long memory(int height, int width) {
    long a = new Slivers(rows.largest(), depth.largest()).length();
    long b = Panels.operand(depth.largest(), columns.largest()).length();
    long sum = Panels.accumulator(rows.largest(), columns.largest()).length();
    // The model counts an update's input and output together.
    long sums = (long) height * width + (depth.count() > 1 ? 1 : 0);
    return (height * a + width * b + sums * sum) * Double.BYTES;
  }
}
