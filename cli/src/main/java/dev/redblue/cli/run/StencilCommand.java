package dev.redblue.cli.run;

import dev.redblue.cli.data.Data;
import dev.redblue.cli.data.Shape;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.scheduler.InputException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "stencil",
    description =
        "Jacobi steps on a grid: each inner cell becomes the mean of its four neighbours.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Example:",
      "  redblue run stencil --size 2048 --steps 64",
      "  redblue run stencil --in plate.csv --steps 100 --out heat.csv"
    })
final class StencilCommand extends NumericCommand {
  @Option(
      names = "--size",
      order = 0,
      paramLabel = "N|RxC",
      description = "A random grid: N x N, or R x C.")
  @Nullable String size;

  @Option(
      names = "--in",
      order = 1,
      paramLabel = "FILE",
      description = "The grid, as .npy, .npz, .mtx or CSV. Its outer rows and columns stay fixed.")
  @Nullable Path in;

  @Option(names = "--steps", order = 2, paramLabel = "N", description = "Time steps (default: 64).")
  int steps = 64;

  @Override
  Job job(Inputs inputs) {
    if (size != null && in == null) {
      int[] sides = Sides.parse(size, 2, "N or RxC");
      Shape shape = Shape.matrix(sides[0], sides[sides.length - 1]);
      return new Job(workload(shape), List.of(), shape);
    } else if (size != null || in == null) {
      throw new InputException("give either --size or --in");
    }
    Data grid = inputs.readReal(in);
    if (grid.shape().vector()) {
      throw new InputException(in + ": it is " + grid.shape() + ", but a grid has two dimensions");
    }
    return new Job(workload(grid.shape()), List.of(grid.values()), grid.shape());
  }

  private Workload workload(Shape shape) {
    return Workloads.stencil(shape.rows(), shape.columns(), steps);
  }
}
