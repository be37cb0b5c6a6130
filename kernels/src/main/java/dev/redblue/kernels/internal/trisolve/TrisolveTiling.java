package dev.redblue.kernels.internal.trisolve;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import dev.redblue.kernels.internal.phases.PhasedTiling;
import dev.redblue.runtime.Node;
import dev.redblue.runtime.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The solve in blocks of rows and panels of right-hand sides. Panels are independent and share the
 * coefficients, which are inputs of the graph, so that they count against fast memory too.
 */
final class TrisolveTiling extends PhasedTiling {
  private final TrisolveWorkload system;
  private final Update.Room room;
  private final Supplier<RowBlocks> grouping;
  private double[][] coefficientsOf = new double[0][];
  private Panel[] panelOf = new Panel[0];

  /** Some rows of some right-hand sides. */
  private record Panel(int[] order, int from, int to, int firstSide, int sides) {}

  TrisolveTiling(
      TrisolveWorkload system,
      int tile,
      Update.Room room,
      long fastMemory,
      Supplier<RowBlocks> grouping) {
    super(tile, fastMemory);
    this.system = system;
    this.room = room;
    this.grouping = grouping;
  }

  @Override
  public Transfer feed(List<MemorySegment> operands) {
    graph();
    MemorySegment sides = operands.getFirst();
    return (node, memory, at) -> {
      double[] coefficients = coefficientsOf[node];
      if (coefficients != null) {
        System.arraycopy(coefficients, 0, memory, at, coefficients.length);
        return;
      }
      Panel panel = panelOf[node];
      if (panel.sides < room.width()) {
        Arrays.fill(memory, at, at + (panel.to - panel.from) * room.width(), 0);
      }
      for (int i = panel.from, rows; i < panel.to; i += rows) {
        rows = adjacentRows(panel, i);
        int target = at + (i - panel.from) * room.width();
        MemorySegment.copy(
            sides, JAVA_DOUBLE_UNALIGNED, address(panel, i), memory, target, rows * panel.sides);
      }
    };
  }

  @Override
  public Transfer drain(MemorySegment result) {
    graph();
    return (node, memory, at) -> {
      Panel panel = panelOf[node];
      for (int i = panel.from, rows; i < panel.to; i += rows) {
        rows = adjacentRows(panel, i);
        int source = at + (i - panel.from) * room.width();
        MemorySegment.copy(
            memory, source, result, JAVA_DOUBLE_UNALIGNED, address(panel, i), rows * panel.sides);
      }
    };
  }

  /** How many of a panel's rows, from one on, lie together both in the panel and in the array. */
  private int adjacentRows(Panel panel, int from) {
    int to = from + 1;
    if (room.width() == system.rightHandSides()) {
      while (to < panel.to && panel.order[to] == panel.order[to - 1] + 1) {
        to++;
      }
    }
    return to - from;
  }

  private long address(Panel panel, int row) {
    return ((long) panel.order[row] * system.rightHandSides() + panel.firstSide) * Double.BYTES;
  }

  @Override
  protected void build() {
    RowBlocks blocks = grouping.get();
    Update.Cutter cutter = new Update.Cutter(system.matrix(), blocks, room);
    Update[][] updates = new Update[blocks.count()][];
    Node[][] coefficients = new Node[blocks.count()][];
    int[] phases = new int[blocks.count()];
    boolean[] isRead = new boolean[blocks.count()];
    List<double[]> values = new ArrayList<>();
    for (int block = 0; block < blocks.count(); block++) {
      updates[block] = cutter.cut(block).toArray(Update[]::new);
      coefficients[block] = new Node[updates[block].length];
      for (int i = 0; i < updates[block].length; i++) {
        values.add(updates[block][i].coefficients());
        coefficients[block][i] = graph.input("L[" + block + "]." + i, values.getLast().length);
        for (int source : updates[block][i].sources()) {
          phases[block] = Math.max(phases[block], phases[source] + 1);
          isRead[source] = true;
        }
      }
    }
    coefficientsOf = values.toArray(double[][]::new);
    Map<Integer, Panel> panels = new HashMap<>();
    for (int first = 0; first < system.rightHandSides(); first += room.width()) {
      int sides = Math.min(room.width(), system.rightHandSides() - first);
      Node[] solved = new Node[blocks.count()];
      for (int block = 0; block < solved.length; block++) {
        Panel panel =
            new Panel(blocks.order, blocks.starts[block], blocks.starts[block + 1], first, sides);
        String place = "[" + block + "," + first + "]";
        Node input = graph.input("b" + place, blocks.rows(block) * room.width());
        List<Node> task = chain(input, "x" + place, updates[block], coefficients[block], solved);
        solved[block] = task.getLast();
        if (isRead[block]) {
          task.add(graph.slice("x" + place, solved[block], 0, input.length()));
        }
        panels.put(input.id(), panel);
        panels.put(task.getLast().id(), panel);
        scheduler.add(phases[block], task);
      }
    }
    coefficientsOf = Arrays.copyOf(coefficientsOf, graph.size());
    panelOf = new Panel[graph.size()];
    panels.forEach((node, panel) -> panelOf[node] = panel);
  }

  private List<Node> chain(
      Node input, String name, Update[] updates, Node[] coefficients, Node[] solved) {
    List<Node> chain = new ArrayList<>();
    for (int i = 0; i < updates.length; i++) {
      List<Node> inputs = new ArrayList<>(List.of(i == 0 ? input : chain.getLast()));
      Arrays.stream(updates[i].sources()).forEach(source -> inputs.add(solved[source]));
      inputs.add(coefficients[i]);
      UpdateKernel kernel = new UpdateKernel(updates[i], room.width());
      Node node =
          graph.rawNode(name + "." + i, input.length(), kernel, inputs.toArray(Node[]::new));
      chain.add(node.work(kernel.work()));
    }
    return chain;
  }
}
