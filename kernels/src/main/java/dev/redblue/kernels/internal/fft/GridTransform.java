package dev.redblue.kernels.internal.fft;

import dev.redblue.array.Operation;
import dev.redblue.array.Tiler;

/** The complex transform along both axes of a grid that has several rows and several columns. */
public record GridTransform(int rows, int columns, boolean inverse) implements Operation {
  /** Refuses a side past the limits. */
  public GridTransform {
    Chirp.requireFeasible(rows);
    Chirp.requireFeasible(columns);
  }

  @Override
  public String name() {
    return inverse ? "ifft2" : "fft2";
  }

  @Override
  public void lay(Tiler tiler) {
    new Passes(tiler, new Splits(rows, columns, false, 1).choose(tiler), inverse).lay(0, 0);
  }
}
