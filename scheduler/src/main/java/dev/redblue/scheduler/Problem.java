package dev.redblue.scheduler;

/**
 * What a scheduler is asked to solve.
 *
 * @param graph the graph to pebble
 * @param machine the shades, their memory and the costs
 * @param rules the variant of the game
 */
public record Problem(Graph graph, Machine machine, Rules rules) {
  /** Refuses a fast memory that is too small, naming the least that works. */
  public Problem {
    if (machine.memory() < graph.leastMemory()) {
      throw new InputException(
          "r = %d is too small: node %s and its inputs need %d, the least r that works"
              .formatted(machine.memory(), graph.name(graph.largestNode()), graph.leastMemory()));
    }
  }

  /** Whether the node starts in slow memory and cannot be computed. */
  public boolean isLoaded(int node) {
    return rules.sources() == Rules.Sources.LOAD && graph.inDegree(node) == 0;
  }

  /** Whether the node may be computed more than once. */
  public boolean mayRecompute(int node) {
    return rules.recompute() == Rules.Recompute.ALLOWED
        && !graph.computedOnce(node)
        && !isLoaded(node);
  }
}
