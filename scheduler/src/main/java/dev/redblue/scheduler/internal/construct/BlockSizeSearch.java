package dev.redblue.scheduler.internal.construct;

/**
 * Compass search for the size of {@link Blocks}, and for whether they are packed eagerly. The cost
 * has about one valley over the size, and a large graph leaves time for few trials.
 */
final class BlockSizeSearch {
  private static final double FIRST_STRIDE = 0.25;
  private static final double SHRINKAGE = 0.6;
  private static final int DIRECTIONS = 3;

  /** A factor on the usual room of a block, and the packer's style. */
  record Trial(double fill, boolean eager) {}

  private Trial best = new Trial(1, false);
  private Trial latest = best;
  private int trials;

  /** The usual size first; then in turn a smaller one, the other style and a larger one. */
  Trial next() {
    int turn = trials++ - 1;
    double stride = FIRST_STRIDE * StrictMath.pow(SHRINKAGE, Math.floorDiv(turn, DIRECTIONS));
    latest =
        switch (turn % DIRECTIONS) {
          case 0 -> new Trial(best.fill * (1 - stride), best.eager);
          case 1 -> new Trial(best.fill, !best.eager);
          case 2 -> new Trial(best.fill * (1 + stride), best.eager);
          default -> best;
        };
    return latest;
  }

  /** Goes on from the latest trial. */
  void keepLatest() {
    best = latest;
  }

  int trials() {
    return trials;
  }
}
