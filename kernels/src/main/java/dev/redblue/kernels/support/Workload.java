package dev.redblue.kernels.support;

import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * A numeric problem of one shape, without its data.
 *
 * <p>Operands and the result are segments of doubles in the machine's byte order: row-major, with
 * complex numbers interleaved. They wrap plain arrays or map files, and may exceed the heap.
 */
public interface Workload {
  /** The problem in a few words, such as "product of 2048 x 2048 by 2048 x 2048". */
  String describe();

  /** The floating-point operations that the field counts for it. */
  double flops();

  /** The number of doubles in each operand. */
  List<Long> operandLengths();

  /** The number of doubles in the result. */
  long resultLength();

  /** Fills the operands with seeded random data on which the problem is well posed. */
  void randomize(long seed, List<MemorySegment> operands);

  /**
   * The bits by which the kernels' values may outgrow the operand even though the result does not,
   * or 0 if it needs no {@link Rescaling}. Only a workload that is linear in one operand has any.
   */
  default int headroom() {
    return 0;
  }

  /** Holds a result against the definition, by means that share no code with the kernels. */
  Verdict verify(List<MemorySegment> operands, MemorySegment result);
}
