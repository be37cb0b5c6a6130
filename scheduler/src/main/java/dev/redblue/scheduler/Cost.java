package dev.redblue.scheduler;

/**
 * The cost of a valid strategy, in its parts.
 *
 * @param work the sum over supersteps of the most work on one shade
 * @param save the same for saved traffic, times g
 * @param load the same for loaded traffic, times g
 * @param exchange what stands for both of those under direct sending
 * @param latency L for each superstep
 * @param evenWork the graph's work divided by k
 */
public record Cost(
    double work, double save, double load, double exchange, double latency, double evenWork) {
  /** The cost. */
  public double total() {
    return work + save + load + exchange + latency;
  }

  /** The cost beyond an even share of the work. */
  public double surplus() {
    return total() - evenWork;
  }
}
