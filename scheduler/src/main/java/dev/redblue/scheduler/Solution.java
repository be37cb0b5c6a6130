package dev.redblue.scheduler;

/**
 * A checked strategy, and what is known of how good it is.
 *
 * @param strategy the cheapest strategy found
 * @param cost its cost
 * @param lowerBound a cost below which no valid strategy can go
 */
public record Solution(Strategy strategy, Cost cost, double lowerBound) {
  /** Whether it is proved that no strategy costs less. */
  public boolean optimal() {
    return cost.total() <= lowerBound;
  }
}
