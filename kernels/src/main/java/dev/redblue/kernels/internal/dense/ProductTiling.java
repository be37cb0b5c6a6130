package dev.redblue.kernels.internal.dense;

import dev.redblue.kernels.internal.TilingRequest;
import dev.redblue.kernels.internal.dense.UpdateKernel.Form;
import dev.redblue.runtime.Node;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.Transfer;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Scheduler;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A product as a graph: for each tile of the result, a chain of updates along the depth. */
final class ProductTiling implements DenseTiling {
  /** A typical g, in flops for a line. It only ranks grids; the scheduler gets the measured one. */
  private static final double TYPICAL_G = 400;

  /** How many more rows and columns of tiles than the fewest are tried for an even share. */
  private static final int SPARE_CUTS = 8;

  /** Past so many tiles for each shade, any grid shares out evenly. */
  private static final int PLENTY = 512;

  private final ProductWorkload shape;
  private final int tile;
  private final ProductGrid grid;
  private final long fastMemory;
  private @Nullable TaskGraph graph;

  ProductTiling(ProductWorkload shape, TilingRequest request, int tile) {
    this.shape = shape;
    this.tile = tile;
    long budget = TileChoice.budget(request);
    Machine machine = new Machine(request.shades(), budget / Blocking.LINE_BYTES, TYPICAL_G, 0);
    grid = request.tile().isPresent() || tile < Panels.WIDTH ? fixedGrid() : balancedGrid(machine);
    fastMemory = request.fastMemory().orElseGet(() -> wantedMemory(machine));
  }

  private ProductGrid fixedGrid() {
    return new ProductGrid(
        Cuts.fixed(shape.rows(), tile),
        Cuts.fixed(shape.depth(), tile),
        Cuts.fixed(shape.columns(), tile));
  }

  /** Tiles of at most about the given size, so many that the blocks come out equal. */
  private ProductGrid balancedGrid(Machine machine) {
    ProductGrid best = evenGrid(0, 0);
    if (hasPlenty(best, machine) || best.memory(1, 1) / Blocking.LINE_BYTES > machine.memory()) {
      return best;
    }
    double least = Double.POSITIVE_INFINITY;
    for (int moreRows = 0; moreRows < SPARE_CUTS; moreRows++) {
      for (int moreColumns = 0; moreColumns < SPARE_CUTS; moreColumns++) {
        ProductGrid candidate = evenGrid(moreRows, moreColumns);
        // Smaller tiles reuse less of what is in the cache.
        double streaming =
            1 + 2.0 / candidate.rows().largest() + 2.0 / candidate.columns().largest();
        double cost = Blocking.best(candidate, machine).cost() * streaming;
        if (cost < least) {
          least = cost;
          best = candidate;
        }
      }
    }
    return best;
  }

  private ProductGrid evenGrid(int moreRows, int moreColumns) {
    // A tile is a sixteenth taller than wide, so that 240 also covers 256.
    int side = tile + Math.ceilDiv(tile, 15);
    // At two thirds of that, a panel of B stays in the first-level cache.
    int deep = Math.ceilDiv(2 * side, 3);
    return new ProductGrid(
        Cuts.even(shape.rows(), Math.ceilDiv(shape.rows(), side) + moreRows, Block.ROWS),
        Cuts.even(shape.depth(), Math.ceilDiv(shape.depth(), deep), 1),
        Cuts.even(
            shape.columns(), Math.ceilDiv(shape.columns(), tile) + moreColumns, Panels.WIDTH));
  }

  private static boolean hasPlenty(ProductGrid grid, Machine machine) {
    return (long) grid.rows().count() * grid.columns().count() > (long) PLENTY * machine.shades();
  }

  private long wantedMemory(Machine machine) {
    if (hasPlenty(grid, machine)) {
      return Math.max(leastMemory(), machine.memory() * Blocking.LINE_BYTES);
    }
    Blocking blocking = Blocking.best(grid, machine);
    return grid.memory(blocking.rows().largest(), blocking.columns().largest());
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
    return grid.memory(1, 1);
  }

  @Override
  public Scheduler scheduler() {
    return new ProductScheduler(grid);
  }

  @Override
  public TaskGraph graph() {
    if (graph == null) {
      graph = new TaskGraph();
      addOperands(graph);
      for (int row = 0; row < grid.rows().count(); row++) {
        for (int column = 0; column < grid.columns().count(); column++) {
          addSums(graph, row, column);
        }
      }
    }
    return graph;
  }

  private void addOperands(TaskGraph tasks) {
    for (int row = 0; row < grid.rows().count(); row++) {
      for (int step = 0; step < grid.depth().count(); step++) {
        tasks.input(NodeNames.of("A", row, step), grid.layoutOfA(row, step).length());
      }
    }
    for (int column = 0; column < grid.columns().count(); column++) {
      for (int step = 0; step < grid.depth().count(); step++) {
        tasks.input(NodeNames.of("B", step, column), grid.layoutOfB(step, column).length());
      }
    }
  }

  private void addSums(TaskGraph tasks, int row, int column) {
    List<Node> nodes = tasks.nodes();
    Panels sum = grid.layoutOfSum(row, column);
    for (int step = 0; step < grid.depth().count(); step++) {
      Node a = nodes.get(grid.a(row, step));
      Node b = nodes.get(grid.b(step, column));
      Node[] inputs = step == 0 ? new Node[] {a, b} : new Node[] {a, b, nodes.getLast()};
      UpdateKernel kernel =
          new UpdateKernel(
              step == 0 ? Form.FIRST : Form.NEXT, sum, grid.depth().size(step), Block.ROWS);
      tasks
          .rawNode(NodeNames.of("C", row, column, step), sum.length(), kernel, inputs)
          .work(kernel.work());
    }
  }

  @Override
  public Transfer feed(List<MemorySegment> operands) {
    MemorySegment a = operands.get(0);
    MemorySegment b = operands.get(1);
    return (node, memory, offset) -> {
      int step = node % grid.depth().count();
      int row = node / grid.depth().count();
      int column = row - grid.rows().count();
      long along = grid.depth().start(step);
      if (column < 0) {
        long start = (long) grid.rows().start(row) * shape.depth() + along;
        grid.layoutOfA(row, step).pack(a, start, shape.depth(), memory, offset);
      } else {
        long start = along * shape.columns() + grid.columns().start(column);
        grid.layoutOfB(step, column).pack(b, start, shape.columns(), memory, offset);
      }
    };
  }

  @Override
  public Transfer drain(MemorySegment result) {
    return (node, memory, offset) -> {
      int index = (node - grid.sum(0, 0, 0)) / grid.depth().count();
      int row = index / grid.columns().count();
      int column = index % grid.columns().count();
      long start = (long) grid.rows().start(row) * shape.columns() + grid.columns().start(column);
      grid.layoutOfSum(row, column).unpack(memory, offset, result, start, shape.columns());
    };
  }
}
