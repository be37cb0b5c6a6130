package dev.redblue.kernels.internal.dense;

import dev.redblue.kernels.internal.Tiling;

/** A tiling that can tell its needs without building its graph. */
interface DenseTiling extends Tiling {
  /** Roughly the number of nodes. */
  double nodes();

  /** The least fast memory in which its graph fits, in bytes. */
  long leastMemory();
}
