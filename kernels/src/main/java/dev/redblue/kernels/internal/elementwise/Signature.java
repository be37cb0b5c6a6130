package dev.redblue.kernels.internal.elementwise;

import dev.redblue.kernels.support.VectorPath;
import java.util.List;

/** A formula, and how each of its operands is broadcast. That decides its {@link Loop}. */
public record Signature(Formula formula, List<Operand> operands) {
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
