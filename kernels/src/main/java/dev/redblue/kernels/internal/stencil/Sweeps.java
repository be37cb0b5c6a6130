package dev.redblue.kernels.internal.stencil;

import dev.redblue.kernels.support.VectorPath;

/** Holds the loops of this process. */
final class Sweeps {
  static final Sweep CHOSEN = VectorPath.CHOSEN.isVector() ? VectorSweep.create() : Sweep::scalar;

  private Sweeps() {}
}
