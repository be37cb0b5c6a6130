package dev.redblue.kernels.internal.dense;

import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Scheduler;
import dev.redblue.scheduler.Strategy;

/**
 * The blocked strategy for a product. In each round every shade takes one block of the result, and
 * each superstep adds one step of the shared dimension to all of its tiles. Nothing is saved but
 * the result.
 */
record ProductScheduler(ProductGrid grid) implements Scheduler {
  @Override
  public Strategy schedule(Problem problem) {
    Blocking blocking = Blocking.best(grid, problem.machine());
    int shades = problem.machine().shades();
    int blocks = blocking.rows().count() * blocking.columns().count();
    Waves waves = new Waves(problem);
    for (int first = 0; first < blocks; first += shades) {
      for (int step = 0; step < grid.depth().count(); step++) {
        for (int shade = 0; shade < Math.min(shades, blocks - first); shade++) {
          update(waves, shade, blocking, first + shade, step);
        }
        waves.barrier();
      }
    }
    return waves.finish();
  }

  /** Row by row, because the kernel wants its tile of A in the cache and streams the others. */
  private void update(Waves waves, int shade, Blocking blocking, int block, int step) {
    Cuts rows = blocking.rows();
    Cuts columns = blocking.columns();
    int down = block % rows.count();
    int across = block / rows.count();
    for (int row = rows.start(down); row < rows.start(down + 1); row++) {
      for (int column = columns.start(across); column < columns.start(across + 1); column++) {
        waves.compute(shade, grid.sum(row, column, step));
      }
    }
  }
}
