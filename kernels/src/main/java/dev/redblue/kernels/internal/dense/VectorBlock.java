package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.dense.Panels.WIDTH;

import dev.redblue.kernels.internal.VectorPath;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * What the vector blocks share. The species is a constant of the process, because the JIT keeps
 * vectors in registers only then. Loaded only where the vector module is.
 */
abstract class VectorBlock implements Block {
  static final VectorSpecies<Double> SPECIES =
      VectorSpecies.of(double.class, VectorShape.forBitSize(VectorPath.CHOSEN.bits()));
  static final int LANES = SPECIES.length();

  private static final int HARDWARE_BITS = DoubleVector.SPECIES_PREFERRED.vectorBitSize();
  private static final boolean X86 = System.getProperty("os.arch", "").matches("amd64|x86.*|i.86");

  /** Before AVX2, x86 may lack the fused instruction, which Java then emulates in BigDecimal. */
  private static final boolean FUSED = !X86 || HARDWARE_BITS >= 256;

  /** The block that suits the CPU's registers: on x86 only AVX-512 has 32 of them. */
  static Block forThisCpu() {
    return X86 && HARDWARE_BITS < 512 ? new NarrowBlock() : new WideBlock();
  }

  static DoubleVector multiplyAdd(DoubleVector a, DoubleVector b, DoubleVector c) {
    return FUSED ? a.fma(b, c) : a.mul(b).add(c);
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
