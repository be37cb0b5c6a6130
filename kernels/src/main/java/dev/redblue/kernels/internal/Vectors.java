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
  private static final boolean FUSED =
      !System.getProperty("os.arch", "").matches("amd64|x86.*|i.86")
          || DoubleVector.SPECIES_PREFERRED.vectorBitSize() >= 256;

  private Vectors() {}

  /** Returns a * b + c, in one instruction where the CPU is sure to have it. */
  public static DoubleVector multiplyAdd(DoubleVector a, DoubleVector b, DoubleVector c) {
    return FUSED ? a.fma(b, c) : a.mul(b).add(c);
  }
}
