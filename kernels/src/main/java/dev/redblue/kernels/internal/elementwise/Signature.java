package dev.redblue.kernels.internal.elementwise;

import dev.redblue.kernels.support.VectorPath;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A formula, and how each of its operands is broadcast. That decides its {@link Loop}. */
public record Signature(Formula formula, List<Operand> operands) {
  private static final int MOST_LOOPS = 512;

  /** Plans share their loops, since the JIT takes a good part of a second for each. */
  private static final Map<Signature, Loop> GENERATED =
      Collections.synchronizedMap(
          new LinkedHashMap<>(MOST_LOOPS, 1, true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<Signature, Loop> eldest) {
              return size() > MOST_LOOPS;
            }
          });

  /**
   * An operand's tile.
   *
   * @param byRow whether it differs from row to row
   * @param byLane whether it differs from lane to lane; else it is uniform within a row
   */
  public record Operand(boolean complex, boolean byRow, boolean byLane) {
    int parts() {
      return complex ? 2 : 1;
    }
  }

  /** Vector code where every step has a vector form, and else its scalar twin. */
  public Loop loop() {
    return isVector()
        ? GENERATED.computeIfAbsent(this, VectorLoop::generate)
        : new ScalarLoop(this);
  }

  boolean isVector() {
    return VectorPath.CHOSEN.isVector() && formula.isVectorizable();
  }

  /** Names its steps without their constants, which do not change its speed. */
  String family() {
    StringBuilder text = new StringBuilder(operands.toString());
    for (Formula.Step step : formula.steps()) {
      text.append(step.primitive()).append(step.a()).append(',').append(step.b());
    }
    return "elementwise-f"
        + (formula.single() ? Float.SIZE : Double.SIZE)
        + ("-" + Integer.toHexString(text.toString().hashCode()) + "/" + VectorPath.CHOSEN.bits());
  }
}
