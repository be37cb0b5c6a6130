package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.Vectors.LANES;
import static dev.redblue.kernels.internal.Vectors.SPECIES;
import static dev.redblue.kernels.internal.Vectors.multiplyAdd;
import static dev.redblue.kernels.internal.dense.Panels.WIDTH;

import jdk.incubator.vector.DoubleVector;

/**
 * Three rows of three vectors, for CPUs with 16 vector registers or no FMA. The JIT loads all of a
 * step's operands first, so the usual twelve sums would spill.
 */
final class NarrowBlock extends VectorBlock {
  @Override
  public int rows() {
    return 3;
  }

  @Override
  public int columns() {
    return 3 * LANES;
  }

  @Override
  public int depth() {
    return 176;
  }

  @Override
  public long multiply(double[] memory, int a, int pitch, int b, int c, int depth, int ahead) {
    DoubleVector c00 = DoubleVector.fromArray(SPECIES, memory, c);
    DoubleVector c01 = DoubleVector.fromArray(SPECIES, memory, c + LANES);
    DoubleVector c02 = DoubleVector.fromArray(SPECIES, memory, c + 2 * LANES);
    DoubleVector c10 = DoubleVector.fromArray(SPECIES, memory, c + WIDTH);
    DoubleVector c11 = DoubleVector.fromArray(SPECIES, memory, c + WIDTH + LANES);
    DoubleVector c12 = DoubleVector.fromArray(SPECIES, memory, c + WIDTH + 2 * LANES);
    DoubleVector c20 = DoubleVector.fromArray(SPECIES, memory, c + 2 * WIDTH);
    DoubleVector c21 = DoubleVector.fromArray(SPECIES, memory, c + 2 * WIDTH + LANES);
    DoubleVector c22 = DoubleVector.fromArray(SPECIES, memory, c + 2 * WIDTH + 2 * LANES);
    long touched = 0;
    for (int p = 0, step = a; p < depth; p++, step += pitch) {
      touched ^= Double.doubleToRawLongBits(memory[ahead + p]);
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, memory, b + p * WIDTH);
      DoubleVector b1 = DoubleVector.fromArray(SPECIES, memory, b + p * WIDTH + LANES);
      DoubleVector b2 = DoubleVector.fromArray(SPECIES, memory, b + p * WIDTH + 2 * LANES);
      DoubleVector a0 = DoubleVector.broadcast(SPECIES, memory[step]);
      c00 = multiplyAdd(a0, b0, c00);
      c01 = multiplyAdd(a0, b1, c01);
      c02 = multiplyAdd(a0, b2, c02);
      DoubleVector a1 = DoubleVector.broadcast(SPECIES, memory[step + 1]);
      c10 = multiplyAdd(a1, b0, c10);
      c11 = multiplyAdd(a1, b1, c11);
      c12 = multiplyAdd(a1, b2, c12);
      DoubleVector a2 = DoubleVector.broadcast(SPECIES, memory[step + 2]);
      c20 = multiplyAdd(a2, b0, c20);
      c21 = multiplyAdd(a2, b1, c21);
      c22 = multiplyAdd(a2, b2, c22);
    }
    c00.intoArray(memory, c);
    c01.intoArray(memory, c + LANES);
    c02.intoArray(memory, c + 2 * LANES);
    c10.intoArray(memory, c + WIDTH);
    c11.intoArray(memory, c + WIDTH + LANES);
    c12.intoArray(memory, c + WIDTH + 2 * LANES);
    c20.intoArray(memory, c + 2 * WIDTH);
    c21.intoArray(memory, c + 2 * WIDTH + LANES);
    c22.intoArray(memory, c + 2 * WIDTH + 2 * LANES);
    return touched;
  }
}
