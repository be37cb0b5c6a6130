package dev.redblue.kernels.internal;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vectors of {@link VectorPath#CHOSEN}. Only a vector kernel may load this class. */
public final class Vectors {
  /** A constant of the process, because the JIT keeps vectors in registers only then. */
  public static final VectorSpecies<Double> SPECIES =
      VectorSpecies.of(double.class, VectorShape.forBitSize(VectorPath.CHOSEN.bits()));

  /** The doubles in a vector. */
  public static final int LANES = SPECIES.length();

  /** Before AVX2, x86 may lack the fused instruction, which Java then emulates in BigDecimal. */
  private static final boolean FUSED = !isX86Below(256);

  private Vectors() {}

  /** Whether the CPU is an x86 whose widest vectors have fewer bits. */
  public static boolean isX86Below(int bits) {
    return System.getProperty("os.arch", "").matches("amd64|x86.*|i.86")
        && DoubleVector.SPECIES_PREFERRED.vectorBitSize() < bits;
  }

  /** Returns a * b + c, in one instruction where the CPU is sure to have it. */
  public static DoubleVector multiplyAdd(DoubleVector a, DoubleVector b, DoubleVector c) {
    return FUSED ? a.fma(b, c) : a.mul(b).add(c);
  }
}
