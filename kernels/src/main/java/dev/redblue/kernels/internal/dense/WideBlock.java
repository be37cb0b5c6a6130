package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.Vectors.LANES;
import static dev.redblue.kernels.internal.Vectors.SPECIES;
import static dev.redblue.kernels.internal.dense.Panels.WIDTH;

import jdk.incubator.vector.DoubleVector;

/**
 * Six rows of three vectors, for CPUs with FMA and 32 vector registers. Eight rows would fit on
 * paper, but the JIT loads the broadcasts early and then spills.
 */
final class WideBlock extends VectorBlock {
  @Override
  public int rows() {
    return ROWS;
  }

  @Override
  public int columns() {
    return 3 * LANES;
  }

  @Override
  public int depth() {
    return 320;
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
    DoubleVector c30 = DoubleVector.fromArray(SPECIES, memory, c + 3 * WIDTH);
    DoubleVector c31 = DoubleVector.fromArray(SPECIES, memory, c + 3 * WIDTH + LANES);
    DoubleVector c32 = DoubleVector.fromArray(SPECIES, memory, c + 3 * WIDTH + 2 * LANES);
    DoubleVector c40 = DoubleVector.fromArray(SPECIES, memory, c + 4 * WIDTH);
    DoubleVector c41 = DoubleVector.fromArray(SPECIES, memory, c + 4 * WIDTH + LANES);
    DoubleVector c42 = DoubleVector.fromArray(SPECIES, memory, c + 4 * WIDTH + 2 * LANES);
    DoubleVector c50 = DoubleVector.fromArray(SPECIES, memory, c + 5 * WIDTH);
    DoubleVector c51 = DoubleVector.fromArray(SPECIES, memory, c + 5 * WIDTH + LANES);
    DoubleVector c52 = DoubleVector.fromArray(SPECIES, memory, c + 5 * WIDTH + 2 * LANES);
    long touched = 0;
    for (int p = 0, step = a; p < depth; p++, step += pitch) {
      touched ^= Double.doubleToRawLongBits(memory[ahead + p]);
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, memory, b + p * WIDTH);
      DoubleVector b1 = DoubleVector.fromArray(SPECIES, memory, b + p * WIDTH + LANES);
      DoubleVector b2 = DoubleVector.fromArray(SPECIES, memory, b + p * WIDTH + 2 * LANES);
      DoubleVector a0 = DoubleVector.broadcast(SPECIES, memory[step]);
      c00 = a0.fma(b0, c00);
      c01 = a0.fma(b1, c01);
      c02 = a0.fma(b2, c02);
      DoubleVector a1 = DoubleVector.broadcast(SPECIES, memory[step + 1]);
      c10 = a1.fma(b0, c10);
      c11 = a1.fma(b1, c11);
      c12 = a1.fma(b2, c12);
      DoubleVector a2 = DoubleVector.broadcast(SPECIES, memory[step + 2]);
      c20 = a2.fma(b0, c20);
      c21 = a2.fma(b1, c21);
      c22 = a2.fma(b2, c22);
      DoubleVector a3 = DoubleVector.broadcast(SPECIES, memory[step + 3]);
      c30 = a3.fma(b0, c30);
      c31 = a3.fma(b1, c31);
      c32 = a3.fma(b2, c32);
      DoubleVector a4 = DoubleVector.broadcast(SPECIES, memory[step + 4]);
      c40 = a4.fma(b0, c40);
      c41 = a4.fma(b1, c41);
      c42 = a4.fma(b2, c42);
      DoubleVector a5 = DoubleVector.broadcast(SPECIES, memory[step + 5]);
      c50 = a5.fma(b0, c50);
      c51 = a5.fma(b1, c51);
      c52 = a5.fma(b2, c52);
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
    c30.intoArray(memory, c + 3 * WIDTH);
    c31.intoArray(memory, c + 3 * WIDTH + LANES);
    c32.intoArray(memory, c + 3 * WIDTH + 2 * LANES);
    c40.intoArray(memory, c + 4 * WIDTH);
    c41.intoArray(memory, c + 4 * WIDTH + LANES);
    c42.intoArray(memory, c + 4 * WIDTH + 2 * LANES);
    c50.intoArray(memory, c + 5 * WIDTH);
    c51.intoArray(memory, c + 5 * WIDTH + LANES);
    c52.intoArray(memory, c + 5 * WIDTH + 2 * LANES);
    return touched;
  }
}
