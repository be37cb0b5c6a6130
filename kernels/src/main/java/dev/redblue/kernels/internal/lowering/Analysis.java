package dev.redblue.kernels.internal.lowering;

import dev.redblue.kernels.internal.layout.StridedArray;
import dev.redblue.kernels.internal.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What can be said of a program's terms before any tile is laid. */
final class Analysis {
  final Program program;

  /** The terms that its results need, operands first. */
  final List<Term> terms;

  private final Map<Term, StridedArray> folded;
  private final Map<Term, List<Term>> readers = new HashMap<>();
  private final Map<Term, ElementwiseGroup> groups = new HashMap<>();

  /** For each term, a bit for each axis along which whole lines of it are read. */
  private final Map<Term, Integer> lineAxes = new HashMap<>();

  /** Some constant terms have been computed already, and their operands are not needed. */
  Analysis(Program program, Map<Term, StridedArray> folded) {
    this.program = program;
    this.folded = folded;
    terms = Term.reachable(program.results(), folded::containsKey);
    Set<Term> results = new HashSet<>(program.results());
    for (Term term : terms.reversed()) {
      if (folded.containsKey(term)) {
        continue;
      }
      if (term.kind instanceof Term.Elementwise) {
        group(term, results.contains(term));
      } else if (term.kind instanceof Term.Literal) {
        groups.put(term, new ElementwiseGroup(term));
      }
      for (int i = 0; i < term.operands.size(); i++) {
        Term operand = term.operands.get(i);
        readers.computeIfAbsent(operand, _ -> new ArrayList<>()).add(term);
        lineAxes.merge(operand, lineAxesOfOperand(term, i), (a, b) -> a | b);
      }
    }
  }

  /** A step joins the group of its readers, if they share one and nothing else needs its value. */
  private void group(Term term, boolean isResult) {
    List<@Nullable ElementwiseGroup> later =
        readers.getOrDefault(term, List.of()).stream()
            .<@Nullable ElementwiseGroup>map(groups::get)
            .distinct()
            .toList();
    ElementwiseGroup only = later.size() == 1 && !isResult ? later.getFirst() : null;
    groups.put(term, only != null && only.absorb(term) ? only : new ElementwiseGroup(term));
  }

  private int lineAxesOfOperand(Term term, int operand) {
    int own = lineAxes.getOrDefault(term, 0);
    return switch (term.kind) {
      case Term.Applied(var operation) ->
          (operation.readsLines(operand, 0) ? 1 : 0) | (operation.readsLines(operand, 1) ? 2 : 0);
      case Term.Transposed _ -> ((own & 1) << 1) | (own >> 1);
      default -> term.operands.get(operand).isAsLargeAs(term) ? own : 0;
    };
  }

  /** The values of a term that is known before any run, or else null. */
  @Nullable StridedArray constant(Term term) {
    return term.kind instanceof Term.Constant own ? own.values().get() : folded.get(term);
  }

  /** Whether a term's tiles come from outside the graph, in any window and layout. */
  boolean isGiven(Term term) {
    return term.kind instanceof Term.Input
        || term.kind instanceof Term.State
        || constant(term) != null;
  }

  /** The group whose last step a term is. */
  ElementwiseGroup groupOf(Term term) {
    return Objects.requireNonNull(groups.get(term));
  }

  boolean isReadInLines(Term term, int axis) {
    return (lineAxes.getOrDefault(term, 0) & (1 << axis)) != 0;
  }

  boolean isOnlyOutput(Term term) {
    return !program.updates().containsValue(term)
        && readers.getOrDefault(term, List.of()).stream()
            .allMatch(reader -> reader.kind instanceof Term.Transposed && isOnlyOutput(reader));
  }
}
