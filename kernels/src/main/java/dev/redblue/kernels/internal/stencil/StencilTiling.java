package dev.redblue.kernels.internal.stencil;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import dev.redblue.kernels.internal.phases.PhasedTiling;
import dev.redblue.runtime.Node;
import dev.redblue.runtime.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Tiles that exchange halos every {@code depth} steps. At a depth of 1 nothing is computed twice;
 * deeper halos trade recomputation for fewer trips through slow memory.
 */
final class StencilTiling extends PhasedTiling {
  private final StencilWorkload grid;
  private final int depth;

  /** The rectangles in each input and output, by node. The latter hold a whole tile's. */
  private Rectangle[][] ports = new Rectangle[0][];

  /** A part of the grid, and where it starts in its node's value. */
  private record Rectangle(int top, int left, int height, int width, int offset) {}

  StencilTiling(StencilWorkload grid, int tile, int depth, long fastMemory) {
    super(tile, fastMemory);
    this.grid = grid;
    this.depth = depth;
  }

  @Override
  public Transfer feed(List<MemorySegment> operands) {
    graph();
    MemorySegment values = operands.getFirst();
    return (node, memory, at) -> {
      Rectangle part = ports[node][0];
      for (int row = 0; row < part.height; row++) {
        int target = at + row * part.width;
        MemorySegment.copy(
            values, JAVA_DOUBLE_UNALIGNED, address(part, row), memory, target, part.width);
      }
    };
  }

  @Override
  public Transfer drain(MemorySegment result) {
    graph();
    return (node, memory, at) -> {
      for (Rectangle part : ports[node]) {
        for (int row = 0; row < part.height; row++) {
          int source = at + part.offset + row * part.width;
          MemorySegment.copy(
              memory, source, result, JAVA_DOUBLE_UNALIGNED, address(part, row), part.width);
        }
      }
    };
  }

  private long address(Rectangle part, int row) {
    return ((long) (part.top + row) * grid.columns() + part.left) * Double.BYTES;
  }

  @Override
  protected void build() {
    List<Span> downs = Span.along(grid.rows(), tile(), depth);
    List<Span> acrosses = Span.along(grid.columns(), tile(), depth);
    Map<Integer, Rectangle[]> found = new HashMap<>();
    Node[][] parts = new Node[count(downs)][count(acrosses)];
    for (Span down : downs) {
      for (Span across : acrosses) {
        addInputs(down, across, parts, found);
      }
    }
    int rounds = Math.max(1, Math.ceilDiv(grid.steps(), depth));
    for (int round = 0, done = 0; round < rounds; round++) {
      int steps = (grid.steps() - done) / (rounds - round);
      done += steps;
      Node[][] next = new Node[parts.length][parts[0].length];
      for (Span down : downs) {
        for (Span across : acrosses) {
          TileKernel kernel = new TileKernel(down, across, steps);
          String name = "step" + done + place(down.ownStart(), across.ownStart());
          Node node = graph.rawNode(name, kernel.length(), kernel, inputs(down, across, parts));
          List<Node> task = new ArrayList<>(List.of(node.work(kernel.work())));
          if (round < rounds - 1) {
            addSlices(down, across, kernel, task, next);
          } else {
            found.put(node.id(), rectangles(down, across, kernel));
          }
          scheduler.add(round, task);
        }
      }
      parts = next;
    }
    ports = new Rectangle[graph.size()][];
    found.forEach((node, rectangles) -> ports[node] = Objects.requireNonNull(rectangles));
  }

  private void addInputs(Span down, Span across, Node[][] parts, Map<Integer, Rectangle[]> found) {
    for (int i = down.firstOwn(); i < down.endOwn(); i++) {
      for (int j = across.firstOwn(); j < across.endOwn(); j++) {
        Rectangle part = rectangle(down, i, across, j, 0);
        Node input = graph.input("grid" + place(part.top, part.left), part.height * part.width);
        parts[down.firstPart() + i][across.firstPart() + j] = input;
        found.put(input.id(), new Rectangle[] {part});
      }
    }
  }

  private void addSlices(
      Span down, Span across, TileKernel kernel, List<Node> task, Node[][] parts) {
    Node whole = task.getFirst();
    for (int i = down.firstOwn(); i < down.endOwn(); i++) {
      for (int j = across.firstOwn(); j < across.endOwn(); j++) {
        String name = whole.name() + "." + (task.size() - 1);
        task.add(graph.slice(name, whole, kernel.offset(i, j), down.size(i) * across.size(j)));
        parts[down.firstPart() + i][across.firstPart() + j] = task.getLast();
      }
    }
  }

  private static Rectangle[] rectangles(Span down, Span across, TileKernel kernel) {
    List<Rectangle> own = new ArrayList<>();
    for (int i = down.firstOwn(); i < down.endOwn(); i++) {
      for (int j = across.firstOwn(); j < across.endOwn(); j++) {
        own.add(rectangle(down, i, across, j, kernel.offset(i, j)));
      }
    }
    return own.toArray(Rectangle[]::new);
  }

  private static Rectangle rectangle(Span down, int i, Span across, int j, int offset) {
    return new Rectangle(down.cuts()[i], across.cuts()[j], down.size(i), across.size(j), offset);
  }

  private static Node[] inputs(Span down, Span across, Node[][] parts) {
    Node[] inputs = new Node[down.parts() * across.parts()];
    for (int i = 0; i < down.parts(); i++) {
      Node[] row = parts[down.firstPart() + i];
      System.arraycopy(row, across.firstPart(), inputs, i * across.parts(), across.parts());
    }
    return inputs;
  }

  private static int count(List<Span> spans) {
    return spans.getLast().firstPart() + spans.getLast().parts();
  }

  private static String place(int row, int column) {
    return "[" + row + "," + column + "]";
  }
}
