package dev.redblue.scheduler;

/**
 * The variant of the game.
 *
 * @param sources how sources get their first pebble
 * @param sinks where sinks must end
 * @param recompute whether a node may be computed again
 * @param sending how values pass between shades
 */
public record Rules(Sources sources, Sinks sinks, Recompute recompute, Sending sending) {
  /** The paper's game: sources are computed, and sinks may end in any memory. */
  public static final Rules PAPER =
      new Rules(Sources.COMPUTE, Sinks.ANY, Recompute.ALLOWED, Sending.MEMORY);

  /** The game of real workloads: sources are loaded and sinks are saved. */
  public static final Rules WORKLOAD =
      new Rules(Sources.LOAD, Sinks.SAVE, Recompute.ALLOWED, Sending.MEMORY);

  /** How sources get their first pebble. */
  public enum Sources {
    /** They are computed like any other node. */
    COMPUTE,
    /** They start in slow memory and cannot be computed. */
    LOAD
  }

  /** Where sinks must end. */
  public enum Sinks {
    /** In slow memory or in any fast memory. */
    ANY,
    /** In slow memory. */
    SAVE
  }

  /** Whether a node may be computed again. */
  public enum Recompute {
    /** Any number of times, unless the graph says otherwise of a node. */
    ALLOWED,
    /** The one-shot game. */
    NEVER
  }

  /** How values pass between shades. */
  public enum Sending {
    /** Through slow memory only. */
    MEMORY,
    /**
     * Also from shade to shade. A superstep's moves of data form one exchange, in which slow memory
     * is an endpoint like a shade: it costs g times the most that any endpoint sends or receives,
     * and a load sees only the saves of earlier supersteps.
     */
    DIRECT
  }

  /** These rules with another way of sending. */
  public Rules with(Sending other) {
    return new Rules(sources, sinks, recompute, other);
  }

  /** These rules with another stance on recomputation. */
  public Rules with(Recompute other) {
    return new Rules(sources, sinks, other, sending);
  }
}
