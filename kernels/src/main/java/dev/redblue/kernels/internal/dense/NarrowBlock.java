package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.dense.Panels.WIDTH;

import jdk.incubator.vector.DoubleVector;

/** Six rows of two vectors, for CPUs with 16 vector registers. */
final class NarrowBlock extends VectorBlock {
  @Override
  public int columns() {
    return 2 * LANES;
  }

  @Override
  public double multiply(double[] memory, int a, int b, int c, int depth, int ahead) {
    DoubleVector c00 = DoubleVector.fromArray(SPECIES, memory, c);
    DoubleVector c01 = DoubleVector.fromArray(SPECIES, memory, c + LANES);
    DoubleVector c10 = DoubleVector.fromArray(SPECIES, memory, c + WIDTH);
    DoubleVector c11 = DoubleVector.fromArray(SPECIES, memory, c + WIDTH + LANES);
    DoubleVector c20 = DoubleVector.fromArray(SPECIES, memory, c + 2 * WIDTH);
    DoubleVector c21 = DoubleVector.fromArray(SPECIES, memory, c + 2 * WIDTH + LANES);
    DoubleVector c30 = DoubleVector.fromArray(SPECIES, memory, c + 3 * WIDTH);
    DoubleVector c31 = DoubleVector.fromArray(SPECIES, memory, c + 3 * WIDTH + LANES);
    DoubleVector c40 = DoubleVector.fromArray(SPECIES, memory, c + 4 * WIDTH);
    DoubleVector c41 = DoubleVector.fromArray(SPECIES, memory, c + 4 * WIDTH + LANES);
    DoubleVector c50 = DoubleVector.fromArray(SPECIES, memory, c + 5 * WIDTH);
    DoubleVector c51 = DoubleVector.fromArray(SPECIES, memory, c + 5 * WIDTH + LANES);
    double touched = 0;
    for (int p = 0; p < depth; p++) {
      touched += memory[ahead + p];
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, memory, b + p * WIDTH);
      DoubleVector b1 = DoubleVector.fromArray(SPECIES, memory, b + p * WIDTH + LANES);
      DoubleVector a0 = DoubleVector.broadcast(SPECIES, memory[a + p * WIDTH]);
      c00 = multiplyAdd(a0, b0, c00);
      c01 = multiplyAdd(a0, b1, c01);
      DoubleVector a1 = DoubleVector.broadcast(SPECIES, memory[a + p * WIDTH + 1]);
      c10 = multiplyAdd(a1, b0, c10);
      c11 = multiplyAdd(a1, b1, c11);
      DoubleVector a2 = DoubleVector.broadcast(SPECIES, memory[a + p * WIDTH + 2]);
      c20 = multiplyAdd(a2, b0, c20);
      c21 = multiplyAdd(a2, b1, c21);
      DoubleVector a3 = DoubleVector.broadcast(SPECIES, memory[a + p * WIDTH + 3]);
      c30 = multiplyAdd(a3, b0, c30);
      c31 = multiplyAdd(a3, b1, c31);
      DoubleVector a4 = DoubleVector.broadcast(SPECIES, memory[a + p * WIDTH + 4]);
      c40 = multiplyAdd(a4, b0, c40);
      c41 = multiplyAdd(a4, b1, c41);
      DoubleVector a5 = DoubleVector.broadcast(SPECIES, memory[a + p * WIDTH + 5]);
      c50 = multiplyAdd(a5, b0, c50);
      c51 = multiplyAdd(a5, b1, c51);
    }
    c00.intoArray(memory, c);
    c01.intoArray(memory, c + LANES);
    c10.intoArray(memory, c + WIDTH);
    c11.intoArray(memory, c + WIDTH + LANES);
    c20.intoArray(memory, c + 2 * WIDTH);
    c21.intoArray(memory, c + 2 * WIDTH + LANES);
    c30.intoArray(memory, c + 3 * WIDTH);
    c31.intoArray(memory, c + 3 * WIDTH + LANES);
    c40.intoArray(memory, c + 4 * WIDTH);
    c41.intoArray(memory, c + 4 * WIDTH + LANES);
    c50.intoArray(memory, c + 5 * WIDTH);
    c51.intoArray(memory, c + 5 * WIDTH + LANES);
    return touched;
  }
}
