package dev.redblue.scheduler.internal.bounds;

/** Weights that shades must share, each whole. */
public final class IndivisibleWeights {
  private boolean empty = true;
  private long total;
  private long largest;
  private long divisor;

  /** Adds a weight. */
  public void add(long weight) {
    empty = false;
    total += weight;
    largest = Math.max(largest, weight);
    long rest = weight;
    while (rest != 0) {
      long next = divisor % rest;
      divisor = rest;
      rest = next;
    }
  }

  /** Whether nothing has been added. */
  public boolean isEmpty() {
    return empty;
  }

  /** The sum. */
  public long total() {
    return total;
  }

  /** The least that the busiest shade of each superstep spends on them, over all supersteps. */
  public double busiestOf(int shades) {
    return (double)
        (total == 0 ? 0 : Math.max(largest, Math.ceilDiv(total / divisor, shades) * divisor));
  }
}
