package dev.redblue.runtime;

/**
 * Where a {@link RawKernel}'s values lie in fast memory, for the length of one call.
 *
 * <p>Each value and the scratch start on a 64-byte line, where the JVM allows it, and own the rest
 * of their last line. That rest holds no particular contents.
 */
public interface Frame {
  /** The worker's fast memory. */
  double[] memory();

  /** The number of inputs. */
  int inputs();

  /** The offset of an input. */
  int input(int index);

  /** The number of elements in an input. */
  int inputLength(int index);

  /** The offset of the output. */
  int output();

  /** The number of elements in the output. */
  int outputLength();

  /** The offset of the scratch. */
  int scratch();
}
