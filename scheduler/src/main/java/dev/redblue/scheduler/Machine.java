package dev.redblue.scheduler;

/**
 * The machine of the model.
 *
 * @param shades k, the number of processors
 * @param memory r, the fast memory of each shade
 * @param g the cost of a unit of traffic
 * @param latency L, the cost of a barrier
 */
public record Machine(int shades, long memory, double g, double latency) {
  /** Refuses values outside the {@link Limits}. */
  public Machine {
    if (shades < 1 || shades > Limits.SHADES) {
      throw new InputException("k must be from 1 to " + Limits.SHADES + ", not " + shades);
    }
    if (memory < 0) {
      throw new InputException("r must not be negative, but is " + memory);
    }
    requireCost("g", g);
    requireCost("L", latency);
  }

  private static void requireCost(String name, double cost) {
    if (!(cost >= 0 && cost <= Limits.UNIT_COST)) {
      throw new InputException(name + " must be from 0 to " + Limits.UNIT_COST + ", not " + cost);
    }
  }
}
