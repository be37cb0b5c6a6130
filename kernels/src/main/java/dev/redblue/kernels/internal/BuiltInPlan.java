package dev.redblue.kernels.internal;

import dev.redblue.array.Shape;
import dev.redblue.kernels.internal.layout.StridedArray;
import dev.redblue.kernels.internal.lowering.Program;
import dev.redblue.kernels.internal.lowering.ProgramPlan;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.kernels.internal.term.Terms;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.OptionalInt;

/** A built-in workload, planned as the array program that it is. */
public final class BuiltInPlan implements WorkloadPlan {
  private final BuiltInWorkload workload;
  private final ProgramPlan planned;
  private final List<Shape> operandShapes;
  private final Shape resultShape;

  /** Tries so many tilings at most. */
  public BuiltInPlan(
      RedBlue runtime,
      BuiltInWorkload workload,
      PlanOptions options,
      OptionalInt tile,
      int variants) {
    this.workload = workload;
    operandShapes = workload.operandShapes();
    Terms terms = new Terms();
    List<Term> operands = new ArrayList<>();
    for (Shape shape : operandShapes) {
      operands.add(terms.input(Character.toString('A' + operands.size()), workload.type(), shape));
    }
    Term result = workload.result(terms, operands);
    resultShape = Shape.of(result.rows, result.columns);
    Program program = new Program(operands, List.of(result), new LinkedHashMap<>());
    planned =
        ProgramPlan.of(
            runtime,
            program,
            new ProgramPlan.Settings(
                workload.describe(), options, tile, variants, workload::inspector));
  }

  @Override
  public Plan plan() {
    return planned.plan();
  }

  @Override
  public int tile() {
    return planned.tileSize();
  }

  @Override
  public Transfer feed(List<MemorySegment> operands) {
    List<StridedArray> arrays = new ArrayList<>(operandShapes.size());
    for (Shape shape : operandShapes) {
      arrays.add(
          StridedArray.dense("an operand", operands.get(arrays.size()), workload.type(), shape));
    }
    return planned.feed(arrays, _ -> null, workload.inspector(operands).orElse(null));
  }

  @Override
  public Transfer drain(MemorySegment result) {
    return planned.drain(
        List.of(StridedArray.dense("the result", result, workload.type(), resultShape)));
  }
}
