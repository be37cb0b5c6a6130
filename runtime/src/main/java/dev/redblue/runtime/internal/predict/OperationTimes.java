package dev.redblue.runtime.internal.predict;

/**
 * The times of a plan's operations. Shades slow each other down, so each time lies between that of
 * a shade alone and that with all of them at work.
 *
 * @param together the times with all shades at work
 * @param alone the times of a shade alone
 * @param overlap how much of the time the others are at work, from 0 to 1
 */
record OperationTimes(Times together, Times alone, double overlap) {
  /** The times for one number of shades at work. */
  record Times(MoveTimes moves, KernelTimes kernels) {}

  double kernel(int node, double level) {
    return DistanceScale.between(overlap, busy -> times(busy).kernels.seconds(node, level));
  }

  double move(int op, long bytes, double level) {
    return DistanceScale.between(overlap, busy -> times(busy).moves.move(op, bytes, level));
  }

  double chill(int op, long bytes, double level) {
    return DistanceScale.between(overlap, busy -> times(busy).moves.chill(op, bytes, level));
  }

  double pageTurn() {
    return DistanceScale.between(overlap, busy -> times(busy).moves.pageTurn());
  }

  double handOver(long bytes, boolean first) {
    return together.moves.handOver(bytes, first);
  }

  double exchange(int op, long bytes) {
    return together.moves.exchange(op, bytes);
  }

  /** A look at the clock. */
  double clock() {
    return alone.moves.barrier();
  }

  /** The time from the last shade's arrival at a barrier until all go on. */
  double barrier() {
    return Math.max(0, together.moves.barrier() - clock());
  }

  private Times times(int busy) {
    return busy == 0 ? alone : together;
  }
}
