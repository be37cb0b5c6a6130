package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.Vectors.LANES;
import static dev.redblue.kernels.internal.Vectors.SPECIES;
import static dev.redblue.kernels.internal.Vectors.multiplyAdd;
import static dev.redblue.kernels.internal.dense.Panels.WIDTH;

import dev.redblue.kernels.internal.VectorPath;
import dev.redblue.kernels.internal.Vectors;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;

/** What the vector blocks share. Loaded only where the vector module is. */
abstract class VectorBlock implements Block {
  /** The block that suits the CPU. The wide one needs FMA and 32 registers, on x86 AVX-512. */
  static Block forThisCpu() {
    boolean wide = VectorPath.CHOSEN.fused() && !Vectors.isX86Below(512);
    return wide ? new WideBlock() : new NarrowBlock();
  }

  @Override
  public final void substitute(double[] memory, int triangle, int x) {
    for (int row = 0; row < ROWS; row++) {
      double scale = -1 / memory[triangle + row * WIDTH + row];
      for (int column = x; column < x + WIDTH; column += LANES) {
        DoubleVector sum = DoubleVector.fromArray(SPECIES, memory, column + row * WIDTH);
        for (int p = 0; p < row; p++) {
          DoubleVector factor = DoubleVector.broadcast(SPECIES, memory[triangle + p * WIDTH + row]);
          sum =
              multiplyAdd(factor, DoubleVector.fromArray(SPECIES, memory, column + p * WIDTH), sum);
        }
        sum.mul(DoubleVector.broadcast(SPECIES, scale)).intoArray(memory, column + row * WIDTH);
      }
    }
  }

  /** A bulk copy of so few elements spends more on its call than on them. */
  @Override
  public final void readRow(MemorySegment matrix, long from, double[] memory, int to) {
    for (int i = 0; i < WIDTH; i += LANES) {
      DoubleVector.fromMemorySegment(
              SPECIES, matrix, (from + i) * Double.BYTES, ByteOrder.nativeOrder())
          .intoArray(memory, to + i);
    }
  }

  @Override
  public final void writeRow(double[] memory, int from, MemorySegment matrix, long to) {
    for (int i = 0; i < WIDTH; i += LANES) {
      DoubleVector.fromArray(SPECIES, memory, from + i)
          .intoMemorySegment(matrix, (to + i) * Double.BYTES, ByteOrder.nativeOrder());
    }
  }
}
