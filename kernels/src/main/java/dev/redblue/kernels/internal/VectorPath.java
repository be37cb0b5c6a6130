package dev.redblue.kernels.internal;

import jdk.incubator.vector.DoubleVector;

/**
 * The choice between vector kernels and their scalar twins, made once for the process.
 *
 * @param bits the vector width, or 0 for scalar kernels
 * @param reason why, in words for the user
 */
public record VectorPath(int bits, String reason) {
  /** The path of this process. The property {@code redblue.vector.bits} sets a lower width. */
  public static final VectorPath CHOSEN = choose();

  private static final int NARROWEST = 128;
  private static final int WIDEST = 512;

  /** Whether kernels may touch the Vector API. */
  public boolean isVector() {
    return bits > 0;
  }

  /** The path in a few words. */
  public String describe() {
    return isVector() ? bits + "-bit vectors" : "scalar (" + reason + ")";
  }

  private static VectorPath choose() {
    VectorPath path = detect();
    System.getLogger(VectorPath.class.getName())
        .log(System.Logger.Level.DEBUG, "kernels: {0} bits, {1}", path.bits, path.reason);
    return path;
  }

  private static VectorPath detect() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return new VectorPath(0, "the JVM flag --add-modules=jdk.incubator.vector brings fast ones");
    }
    int hardware = Math.min(WIDEST, Hardware.bits());
    int asked = Integer.highestOneBit(Integer.getInteger("redblue.vector.bits", WIDEST));
    int bits = Math.min(hardware, asked);
    String reason = asked < hardware ? "set by redblue.vector.bits" : "the widest this CPU has";
    return new VectorPath(bits < NARROWEST ? 0 : bits, reason);
  }

  /** Apart, so that it is loaded only where the module is. */
  private static final class Hardware {
    static int bits() {
      return DoubleVector.SPECIES_PREFERRED.vectorBitSize();
    }
  }
}
