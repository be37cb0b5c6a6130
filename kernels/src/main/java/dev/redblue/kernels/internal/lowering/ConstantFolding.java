package dev.redblue.kernels.internal.lowering;

import dev.redblue.kernels.internal.term.Term;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds the terms that are worth computing once, while planning. */
final class ConstantFolding {
  private ConstantFolding() {}

  /**
   * The largest terms that depend only on constants. One that is broadcast from smaller ones, or
   * made of the identity, is cheaper to compute in each run than to load.
   */
  static List<Term> terms(Program program) {
    Set<Term> constant = new HashSet<>();
    Set<Term> stored = new HashSet<>();
    for (Term term : Term.reachable(program.results(), _ -> false)) {
      boolean given = term.kind instanceof Term.Input || term.kind instanceof Term.State;
      if (!given && constant.containsAll(term.operands)) {
        constant.add(term);
        if (term.kind instanceof Term.Constant
            || term.kind instanceof Term.Applied
            || term.operands.stream()
                .anyMatch(each -> stored.contains(each) && each.elements() >= term.elements())) {
          stored.add(term);
        }
      }
    }
    stored.removeIf(
        term -> !(term.kind instanceof Term.Applied || term.kind instanceof Term.Elementwise));
    return Term.reachable(program.results(), stored::contains).stream()
        .filter(stored::contains)
        .toList();
  }
}
