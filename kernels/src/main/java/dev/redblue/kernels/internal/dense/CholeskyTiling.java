package dev.redblue.kernels.internal.dense;

import dev.redblue.kernels.internal.TilingRequest;
import dev.redblue.kernels.internal.dense.UpdateKernel.Form;
import dev.redblue.runtime.Node;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.Transfer;
import dev.redblue.scheduler.Scheduler;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A factorisation as a graph. Its running sums start from the negated matrix, so that updates add
 * and share the product's kernel.
 */
final class CholeskyTiling implements DenseTiling {
  private final int size;
  private final double epsilon;
  private final int tile;
  private final CholeskyGrid grid;
  private final long fastMemory;
  private @Nullable TaskGraph graph;

  CholeskyTiling(int size, double epsilon, TilingRequest request, int tile) {
    this.size = size;
    this.epsilon = epsilon;
    this.tile = tile;
    grid = new CholeskyGrid(Cuts.fixed(size, tile));
    double everything = Math.pow(grid.count() + 1.0, 2) * grid.tileBytes();
    long wanted = (long) Math.min(everything, (double) TileChoice.budget(request));
    fastMemory = request.fastMemory().orElse(Math.max(grid.leastMemory(), wanted));
  }

  @Override
  public int tile() {
    return tile;
  }

  @Override
  public long fastMemory() {
    return fastMemory;
  }

  @Override
  public double nodes() {
    return grid.nodes();
  }

  @Override
  public long leastMemory() {
    return grid.leastMemory();
  }

  @Override
  public Scheduler scheduler() {
    return new CholeskyScheduler(grid);
  }

  @Override
  public TaskGraph graph() {
    if (graph == null) {
      graph = new TaskGraph();
      for (int column = 0; column < grid.count(); column++) {
        for (int row = 0; row <= column; row++) {
          graph.input(NodeNames.of("A", column, row), grid.layout(row, column).length());
        }
      }
      for (int column = 0; column < grid.count(); column++) {
        for (int row = 0; row <= column; row++) {
          addChain(graph, row, column);
        }
      }
    }
    return graph;
  }

  /** Names give a tile's place in L, as the user knows it. */
  private void addChain(TaskGraph tasks, int row, int column) {
    List<Node> nodes = tasks.nodes();
    Panels layout = grid.layout(row, column);
    Node sum = nodes.get(grid.input(row, column));
    for (int step = 0; step < row; step++) {
      Node a = nodes.get(grid.factor(step, row));
      Node b = nodes.get(grid.factor(step, column));
      Node[] inputs = row == column ? new Node[] {a, sum} : new Node[] {a, b, sum};
      Form form = row == column ? Form.SYMMETRIC : Form.NEXT;
      UpdateKernel kernel =
          new UpdateKernel(form, layout, grid.layout(step, column).height(), Panels.WIDTH);
      String name = NodeNames.of("update", column, row, step);
      sum = tasks.rawNode(name, layout.length(), kernel, inputs).work(kernel.work());
    }
    if (row == column) {
      FactorKernel kernel = new FactorKernel(layout, grid.cuts().start(row));
      tasks.rawNode(NodeNames.of("factor", row), layout.length(), kernel, sum).work(kernel.work());
    } else {
      SolveKernel kernel = new SolveKernel(layout);
      Node diagonal = nodes.get(grid.factor(row, row));
      String name = NodeNames.of("solve", column, row);
      tasks.rawNode(name, layout.length(), kernel, diagonal, sum).work(kernel.work());
    }
    tasks.slice(NodeNames.of("L", column, row), nodes.getLast(), 0, layout.length());
  }

  @Override
  public Transfer feed(List<MemorySegment> operands) {
    MemorySegment matrix = operands.getFirst();
    Symmetry symmetry = new Symmetry(matrix, size, epsilon);
    return (node, memory, offset) -> {
      int column = grid.columnOf(node);
      int row = grid.rowOf(node, column);
      Panels layout = grid.layout(row, column);
      layout.packTransposed(matrix, lower(row, column), size, memory, offset);
      symmetry.require(layout, grid.cuts().start(row), grid.cuts().start(column), memory, offset);
      negate(memory, offset, offset + layout.length());
    };
  }

  private static void negate(double[] memory, int from, int to) {
    for (int i = from; i < to; i++) {
      memory[i] = -memory[i];
    }
  }

  @Override
  public Transfer drain(MemorySegment result) {
    double[] zeros = new double[grid.cuts().largest()];
    MemorySegment zeroRow = MemorySegment.ofArray(zeros);
    return (node, memory, offset) -> {
      int column = grid.columnOf(node);
      int row = grid.rowOf(node, column);
      Panels layout = grid.layout(row, column);
      layout.unpackTransposed(memory, offset, result, lower(row, column), size);
      for (long i = 0; row < column && i < layout.rows(); i++) {
        long to = (upper(row, column) + i * size) * Double.BYTES;
        MemorySegment.copy(zeroRow, 0, result, to, (long) layout.columns() * Double.BYTES);
      }
    };
  }

  /** Where a tile starts in the row-major matrix. */
  private long upper(int row, int column) {
    return (long) grid.cuts().start(row) * size + grid.cuts().start(column);
  }

  /** Where its mirror image starts. */
  private long lower(int row, int column) {
    return (long) grid.cuts().start(column) * size + grid.cuts().start(row);
  }
}
