package dev.redblue.scheduler;

/** The largest instances that are accepted. They keep every sum of weights within a long. */
public final class Limits {
  /** Nodes in a graph. */
  public static final int NODES = 100_000_000;

  /** Edges in a graph. */
  public static final int EDGES = 1_000_000_000;

  /** Shades in a machine. */
  public static final int SHADES = 1024;

  /** Moves in a strategy. */
  public static final int MOVES = 2_000_000_000;

  /** The sum of work, of size or of traffic over all nodes of a graph. */
  public static final long TOTAL_WEIGHT = 1L << 53;

  /** The cost of a unit of traffic, and of a barrier. */
  public static final double UNIT_COST = 1e15;

  private Limits() {}
}
