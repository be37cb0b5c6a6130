package dev.redblue.kernels.internal.lowering;

import dev.redblue.array.Window;
import dev.redblue.kernels.internal.term.Term;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The windows in which each term is best read. Terms are added operands first. */
final class Covers {
  private final Analysis analysis;
  private final Request request;
  private final Map<Term, List<Window>> computed = new HashMap<>();
  private final Map<Term, Integer> contiguous = new HashMap<>();
  private final Map<Term, List<Window>> grids = new HashMap<>();

  Covers(Analysis analysis, Request request) {
    this.analysis = analysis;
    this.request = request;
  }

  /** Adds the result of an operation. */
  void add(Term term, List<Tile> tiles) {
    computed.put(term, tiles.stream().map(Tile::window).toList());
  }

  /** Adds any other term, which follows its operands. */
  void add(Term term) {
    if (analysis.isGiven(term)) {
      contiguous.put(term, Grids.ACROSS);
    } else if (term.kind instanceof Term.Transposed) {
      computed.put(term, computedIn(term.operand()).stream().map(Window::transposed).toList());
      int axes = contiguous.getOrDefault(term.operand(), 0);
      contiguous.put(term, ((axes & Grids.DOWN) << 1) | (axes >> 1));
    } else if (term.kind instanceof Term.Resized) {
      if (term.elements() < term.operand().elements()) {
        computed.put(
            term,
            computedIn(term.operand()).stream()
                .filter(w -> term.bounds().elements(w) > 0)
                .toList());
      }
    } else {
      for (Term operand : term.operands) {
        if (operand.isAsLargeAs(term)) {
          contiguous.merge(term, contiguous.getOrDefault(operand, 0), (a, b) -> a | b);
          if (computedIn(term).isEmpty()) {
            computed.put(term, computedIn(operand));
          }
        }
      }
    }
  }

  /** The windows in which a term, or what it comes from, is computed; none if any will do. */
  List<Window> computedIn(Term term) {
    return computed.getOrDefault(term, List.of());
  }

  /** Windows that cover a term. */
  List<Window> of(Term term) {
    return computedIn(term).isEmpty() ? grid(term) : computedIn(term);
  }

  /** The grid that a term has where nothing else cuts it. */
  List<Window> grid(Term term) {
    return grids.computeIfAbsent(
        term, _ -> Grids.of(term, contiguous.getOrDefault(term, 0), request));
  }

  /** A grid that covers a term exactly, with all lanes along one axis. */
  List<Window> rectangles(Term term) {
    List<Window> own = of(term);
    if (!Grids.isGrid(own, term.bounds())) {
      return grid(term);
    }
    int axis =
        own.stream()
            .filter(w -> w.rows() > 1 || w.lanes() > 1)
            .findFirst()
            .map(Window::laneAxis)
            .orElse(1);
    return own.stream()
        .map(window -> window.laneAxis() == axis ? window : window.flipped())
        .toList();
  }
}
