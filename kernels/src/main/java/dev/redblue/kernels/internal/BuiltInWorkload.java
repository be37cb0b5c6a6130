package dev.redblue.kernels.internal;

import dev.redblue.array.ElementType;
import dev.redblue.array.Shape;
import dev.redblue.kernels.internal.lowering.ProgramPlan;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.kernels.internal.term.Terms;
import dev.redblue.kernels.support.Workload;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;

/** A workload as an array program of one operation. */
public interface BuiltInWorkload extends Workload {
  /** The type of its operands and its result. */
  default ElementType type() {
    return ElementType.FLOAT64;
  }

  /** The shape of each operand. */
  List<Shape> operandShapes();

  /** Its result as a term of its operands. */
  Term result(Terms terms, List<Term> operands);

  /** What refuses operands on which the problem is not well posed, as their tiles arrive. */
  default Optional<ProgramPlan.Inspector> inspector(List<MemorySegment> operands) {
    return Optional.empty();
  }

  @Override
  default List<Long> operandLengths() {
    return operandShapes().stream().map(shape -> shape.elements() * type().parts()).toList();
  }
}
