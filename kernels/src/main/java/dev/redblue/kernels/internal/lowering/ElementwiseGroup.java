package dev.redblue.kernels.internal.lowering;

import dev.redblue.kernels.internal.elementwise.Formula;
import dev.redblue.kernels.internal.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Element-wise steps of one shape and precision that are merged into one kernel. */
final class ElementwiseGroup {
  /** Beyond this, the JIT gives up inlining, and the vectors of the loop are boxed. */
  private static final int MOST_COST = 64;

  private static final int MOST_STEPS = 32;

  private final Term last;
  private List<Term> steps = List.of();
  private List<Term> operands = List.of();
  private Formula formula;

  /** A group of one step, or of one number. */
  ElementwiseGroup(Term last) {
    this.last = last;
    List<Term> read = new ArrayList<>();
    steps = last.kind instanceof Term.Elementwise ? List.of(last) : List.of();
    formula = formula(steps, read);
    operands = read;
  }

  /** Takes in an earlier step, if the loop stays small and as quick. Returns whether it did. */
  boolean absorb(Term step) {
    if (!step.isAsLargeAs(last)
        || step.type.isSingle() != last.type.isSingle()
        || steps.size() == MOST_STEPS) {
      return false;
    }
    List<Term> more = new ArrayList<>(steps);
    more.addFirst(step);
    List<Term> read = new ArrayList<>();
    Formula merged = formula(more, read);
    boolean fits =
        merged.isVectorizable()
            ? merged.cost() <= MOST_COST
            : !formula.isVectorizable() && !new ElementwiseGroup(step).formula.isVectorizable();
    if (!fits || read.size() > Formula.MOST_OPERANDS) {
      return false;
    }
    steps = more;
    operands = read;
    formula = merged;
    return true;
  }

  /** Collects the terms that the steps read from outside. */
  private Formula formula(List<Term> members, List<Term> read) {
    Formula.Builder builder = new Formula.Builder(last.type.isSingle());
    Map<Term, Formula.Value> values = new HashMap<>();
    for (Term member : members) {
      List<Formula.Value> arguments =
          member.operands.stream()
              .map(operand -> values.computeIfAbsent(operand, _ -> leaf(builder, operand, read)))
              .toList();
      Formula.Value value = ((Term.Elementwise) member.kind).function().expand(builder, arguments);
      values.put(member, builder.as(value, member.type.isComplex()));
    }
    Formula.Value result = values.computeIfAbsent(last, _ -> leaf(builder, last, read));
    return builder.build(result, last.type.isComplex());
  }

  private static Formula.Value leaf(Formula.Builder builder, Term term, List<Term> read) {
    if (term.kind instanceof Term.Literal(double re, double im, _)) {
      return builder.literal(re, im, term.type.isComplex());
    }
    read.add(term);
    return builder.operand(read.size() - 1, term.type.isComplex());
  }

  Formula formula() {
    return formula;
  }

  /** The terms that the formula reads, in its order. */
  List<Term> operands() {
    return operands;
  }
}
