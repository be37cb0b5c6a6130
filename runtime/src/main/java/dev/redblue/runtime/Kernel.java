package dev.redblue.runtime;

/**
 * Computes a node's value from its inputs. It can reach nothing else in fast memory.
 *
 * <p>A kernel must be pure: the plan may compute a node several times, on several workers at once,
 * and calibrating a plan calls it too. For a kernel that is not, see {@link Node#computeOnce}.
 */
@FunctionalInterface
public interface Kernel {
  /** Fills the output, which starts as zeros. Both arguments are void once the call returns. */
  void compute(Inputs in, Output out);

  /** The values of a node's inputs, in the order they were given to the graph. */
  interface Inputs {
    /** The number of inputs. */
    int count();

    /** The number of elements in one input. */
    int length(int input);

    /** One element of one input. */
    double get(int input, int index);
  }

  /** The value being computed. */
  interface Output {
    /** The number of elements. */
    int length();

    /** Reads an element back. */
    double get(int index);

    /** Writes an element. */
    void set(int index, double value);
  }
}
