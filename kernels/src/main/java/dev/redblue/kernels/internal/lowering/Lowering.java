package dev.redblue.kernels.internal.lowering;

import dev.redblue.array.RowMajor;
import dev.redblue.array.Window;
import dev.redblue.kernels.internal.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Has a program's operations lay their tiles, and marks where its inputs and results lie. */
final class Lowering {
  final Draft draft;
  final OperationTiler.Wishes wishes = new OperationTiler.Wishes();
  final Map<Integer, double[]> constants = new HashMap<>();
  final TileReader reader;

  /** For each node that is an output of the graph, what is taken from it. */
  final Map<Integer, List<Taken>> outputs = new LinkedHashMap<>();

  /** For each node with a state's next value, the state's node. */
  final Map<Integer, Integer> carried = new LinkedHashMap<>();

  /** For each state, tiles that cover it. */
  final Map<Term, List<Tile>> states = new HashMap<>();

  /** A tile of the output with a number. */
  record Taken(int output, Tile tile) {}

  Lowering(Analysis analysis, Request request) {
    draft = new Draft(request.diskMemory().orElse(Long.MAX_VALUE));
    Covers covers = new Covers(analysis, request);
    reader = new TileReader(draft, analysis, covers);
    for (Term term : analysis.terms) {
      if (term.kind instanceof Term.Applied(var operation) && !analysis.isGiven(term)) {
        OperationTiler tiler =
            new OperationTiler(term, request, analysis, covers, reader, draft, wishes, constants);
        operation.lay(tiler);
        reader.add(term, tiler.finish());
      } else {
        covers.add(term);
      }
    }
    Program program = analysis.program;
    Map<Integer, List<Taken>> taken = new LinkedHashMap<>();
    for (int output = 0; output < program.outputs().size(); output++) {
      take(program.outputs().get(output), output, taken);
    }
    endInSinks(taken, carry(program, covers));
  }

  /** Zeros are written together with the tile before them. */
  private void take(Term term, int output, Map<Integer, List<Taken>> taken) {
    List<Tile> tiles = reader.whole(term);
    int node =
        tiles.stream()
            .mapToInt(Tile::node)
            .filter(n -> n != Tile.ZEROS)
            .findFirst()
            .orElse(Tile.ZEROS);
    if (node == Tile.ZEROS) {
      Window corner = Window.of(0, 0, 1, 1);
      node = reader.read(term, corner, RowMajor.of(term.type, corner));
    }
    for (Tile tile : tiles) {
      node = tile.node() == Tile.ZEROS ? node : tile.node();
      taken.computeIfAbsent(node, _ -> new ArrayList<>()).add(new Taken(output, tile));
    }
  }

  /**
   * A state's next value is needed in every window and layout in which the state is read, which can
   * read more of the states. Returns, for each node of a state, the node with its next value.
   */
  private Map<Integer, Integer> carry(Program program, Covers covers) {
    program
        .updates()
        .forEach(
            (state, next) -> {
              List<Tile> tiles = new ArrayList<>();
              for (Window window : covers.of(next)) {
                RowMajor layout = RowMajor.of(state.type, window);
                tiles.add(new Tile(reader.read(state, window, layout), 0, window, layout));
              }
              states.put(state, tiles);
            });
    Map<Integer, Integer> next = new LinkedHashMap<>();
    for (int i = 0; i < reader.given.size(); i++) {
      Tile tile = reader.given.get(i).tile();
      Term value = program.updates().get(reader.given.get(i).term());
      if (value != null) {
        next.put(tile.node(), reader.read(value, tile.window(), tile.layout()));
      }
    }
    return next;
  }

  /** The graph's outputs are its sinks, so a result that other nodes read leaves as a slice. */
  private void endInSinks(Map<Integer, List<Taken>> taken, Map<Integer, Integer> next) {
    List<Integer> results = new ArrayList<>(taken.keySet());
    results.addAll(next.values());
    boolean[] needed = draft.neededBy(results);
    Set<Integer> inner = new HashSet<>();
    for (int node = 0; node < needed.length; node++) {
      if (draft.node(node).task == Draft.NONE) {
        inner.add(node);
      }
      for (int input : needed[node] ? draft.node(node).inputs : new int[0]) {
        inner.add(input);
      }
    }
    Set<Integer> seen = new HashSet<>();
    results.stream().filter(node -> !seen.add(node)).forEach(inner::add);
    taken.forEach((node, tiles) -> outputs.put(sink(node, inner), tiles));
    next.forEach((state, node) -> carried.put(sink(node, inner), state));
  }

  private int sink(int node, Set<Integer> inner) {
    return inner.contains(node) ? draft.slice(node, 0, draft.node(node).length) : node;
  }

  /** Which nodes the results depend on. */
  boolean[] needed() {
    List<Integer> results = new ArrayList<>(outputs.keySet());
    results.addAll(carried.keySet());
    results.addAll(carried.values());
    return draft.neededBy(results);
  }
}
