package dev.redblue.kernels.support;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import jdk.incubator.vector.DoubleVector;

/**
 * The choice between vector kernels and their scalar twins, made once for the process.
 *
 * @param bits the vector width, or 0 for scalar kernels
 * @param fused whether a multiplication and an addition round once, which changes the last bits of
 *     results; never in scalar kernels
 * @param reason why that width, in words for the user
 */
public record VectorPath(int bits, boolean fused, String reason) {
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
    if (!isVector()) {
      return "scalar (" + reason + ")";
    }
    return bits + "-bit vectors" + (fused ? "" : " without FMA");
  }

  private static VectorPath choose() {
    VectorPath path = detect();
    System.getLogger(VectorPath.class.getName())
        .log(System.Logger.Level.DEBUG, "kernels: {0} bits, {1}", path.bits, path.reason);
    return path;
  }

  private static VectorPath detect() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return new VectorPath(
          0, false, "the JVM flag --add-modules=jdk.incubator.vector brings fast ones");
    }
    int hardware = Math.min(WIDEST, Hardware.bits());
    int asked = Integer.highestOneBit(Integer.getInteger("redblue.vector.bits", WIDEST));
    int bits = Math.min(hardware, asked);
    String reason = asked < hardware ? "set by redblue.vector.bits" : "the widest this CPU has";
    return bits < NARROWEST
        ? new VectorPath(0, false, reason)
        : new VectorPath(bits, hasFma(), reason);
  }

  /**
   * Without the instruction, Java emulates it in BigDecimal, thousands of times slower. Doing
   * without costs at most half the speed, so a VM that cannot be asked is taken to lack it.
   */
  private static boolean hasFma() {
    try {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return vm != null && Boolean.parseBoolean(vm.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException | LinkageError notHotSpotOrNoManagementModule) {
      return false;
    }
  }

  /** Apart, so that it is loaded only where the module is. */
  private static final class Hardware {
    static int bits() {
      return DoubleVector.SPECIES_PREFERRED.vectorBitSize();
    }
  }
}
