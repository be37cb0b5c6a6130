package dev.redblue.kernels.internal.lowering;

import dev.redblue.kernels.internal.elementwise.ElementwiseKernel;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.runtime.Node;
import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.scheduler.Hints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One tiling of a program as a task graph with hints, and what its inputs and outputs hold. */
final class TiledProgram {
  private static final int LINE_BYTES = 64;

  /** What a shade moves in one superstep takes at most this share of its private cache. */
  private static final int WINDOWS_IN_CACHE = 4;

  final TaskGraph graph = new TaskGraph();
  final Hints hints = new Hints();
  final OperationTiler.Wishes wishes;
  final MemoryNeeds needs;

  /** By the graph's numbers. */
  final Map<Integer, TileReader.Given> given = new HashMap<>();

  final Map<Integer, double[]> constants = new HashMap<>();
  final Map<Integer, List<Lowering.Taken>> outputs = new HashMap<>();

  /** For each state, nodes that cover it. */
  final Map<Term, Set<Node>> states = new HashMap<>();

  private final Request request;
  private final @Nullable Node[] nodes;
  private final Set<String> names = new HashSet<>();

  TiledProgram(Analysis analysis, Request request) {
    this.request = request;
    Lowering lowering = new Lowering(analysis, request);
    wishes = lowering.wishes;
    Draft draft = lowering.draft;
    boolean[] needed = lowering.needed();
    nodes = new Node[needed.length];
    NodeOrder order = new NodeOrder(draft, needed, request.onDisk());
    Map<Fusion.Component, List<Integer>> schedule = new LinkedHashMap<>();
    for (Fusion.Component component : new Fusion(draft, needed, request, budget()).components()) {
      schedule.put(component, order.of(component.tasks()));
    }
    emit(draft, schedule);
    Map<List<Integer>, List<Integer>> orders = new HashMap<>();
    schedule.forEach(
        (component, nodes) ->
            orders
                .computeIfAbsent(
                    List.of(component.phase(), component.shade()), _ -> new ArrayList<>())
                .addAll(nodes));
    needs = MemoryNeeds.of(draft, orders.values());
    hints.window(request.cacheBytes() / WINDOWS_IN_CACHE / LINE_BYTES);

    lowering.carried.forEach((next, state) -> graph.carry(node(next), input(draft, state)));
    for (TileReader.Given each : lowering.reader.given) {
      Node node = nodes[each.tile().node()];
      if (node != null) {
        given.put((each.term().kind instanceof Term.Input ? node : node.resident()).id(), each);
      }
    }
    lowering.constants.forEach(
        (node, values) -> {
          if (nodes[node] != null) {
            constants.put(node(node).resident().id(), values);
          }
        });
    lowering.outputs.forEach((node, taken) -> outputs.put(node(node).id(), taken));
    lowering.states.forEach(
        (state, tiles) ->
            states.put(
                state, new HashSet<>(tiles.stream().map(tile -> node(tile.node())).toList())));
  }

  private Node node(int drafted) {
    return Objects.requireNonNull(nodes[drafted]);
  }

  private Node input(Draft draft, int drafted) {
    if (nodes[drafted] == null) {
      nodes[drafted] = graph.input(unique(draft.node(drafted).name), draft.node(drafted).length);
    }
    return node(drafted);
  }

  private String unique(String name) {
    return names.add(name) ? name : name + "~" + graph.size();
  }

  /** Numbers the nodes in the order that they run. */
  private void emit(Draft draft, Map<Fusion.Component, List<Integer>> schedule) {
    int[] lastReader = new int[nodes.length];
    int[] shadeOf = new int[nodes.length];
    boolean[] shared = new boolean[nodes.length];
    Arrays.fill(shadeOf, Draft.NONE);
    schedule.forEach(
        (component, order) -> {
          for (int node : order) {
            shadeOf[node] = component.shade();
            for (int input : draft.node(node).inputs) {
              lastReader[input] = node;
              shared[input] |= shadeOf[input] != Draft.NONE && shadeOf[input] != component.shade();
            }
          }
        });
    schedule.forEach(
        (component, order) -> {
          for (int number : order) {
            Draft.Node node = draft.node(number);
            RawKernel kernel = node.kernel;
            for (int i = 0;
                i < node.inputs.length && node.kernel instanceof ElementwiseKernel own;
                i++) {
              // Updating a value that is needed again would cost a copy.
              if (own.canUpdate(i)
                  && lastReader[node.inputs[i]] == number
                  && !shared[node.inputs[i]]) {
                kernel = own.updating(i);
              }
            }
            hints.add(component.phase(), component.shade(), add(draft, number, kernel).id());
          }
        });
  }

  private Node add(Draft draft, int number, @Nullable RawKernel kernel) {
    Draft.Node node = draft.node(number);
    Node[] inputs = new Node[node.inputs.length];
    Arrays.setAll(inputs, i -> input(draft, node.inputs[i]));
    String name = unique(node.name);
    nodes[number] =
        kernel == null
            ? graph.slice(name, inputs[0], node.sliceStart, node.length)
            : graph.rawNode(name, node.length, kernel, inputs).work(node.work);
    return node(number);
  }

  private long budget() {
    return MemoryBudget.of(request.memoryBound(), request.shades(), request.cacheBytes());
  }

  /** The fast memory to take unasked: what keeps each phase's values, within the budget. */
  long fastMemory() {
    long least = needs.least();
    if (request.onDisk() && inputBytes() <= budget() * request.shades()) {
      // What stays from phase to phase then spares the disk more than longer requests would.
      return Math.max(least, budget());
    }
    long wanted =
        Math.min(budget(), needs.ample() * 9 / 8 + request.cacheBytes() / WINDOWS_IN_CACHE);
    return Math.max(least, Math.max(wanted, wishes.reserved));
  }

  private long inputBytes() {
    return given.values().stream()
        .mapToLong(each -> (long) each.tile().layout().length() * Double.BYTES)
        .sum();
  }
}
