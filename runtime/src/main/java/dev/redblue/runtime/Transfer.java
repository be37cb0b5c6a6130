package dev.redblue.runtime;

/**
 * Carries values between a plan and wherever the caller keeps them, without an array for each node.
 * The workers call it, several at once, so a graph's data need not fit in the heap. An output is
 * handed over once; an input may be asked for a few times, and must be the same each time.
 *
 * <p><b>A feed must write every element of an input, at every call.</b> Fast memory holds stale
 * data from other nodes, not zeros and not the input of the last run. Where a feed writes nothing,
 * the run computes on that data, and the {@linkplain Settings#withLog log} is told once.
 */
@FunctionalInterface
public interface Transfer {
  /**
   * Writes an input's value into fast memory, or reads an output's value from it. It must touch
   * only the node's length in elements from the offset.
   *
   * @param node the node's {@linkplain Node#id number}
   */
  void copy(int node, double[] memory, int offset);
}
