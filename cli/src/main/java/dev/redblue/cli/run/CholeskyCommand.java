package dev.redblue.cli.run;

import dev.redblue.cli.data.Data;
import dev.redblue.cli.data.Shape;
import dev.redblue.cli.data.TypedData;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.scheduler.InputException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "cholesky",
    description = "The lower triangle L of a positive definite A = L L'.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Example:",
      "  redblue run cholesky --size 2048",
      "  redblue run cholesky --a A.mtx --out L.npy"
    })
final class CholeskyCommand extends NumericCommand {
  @Option(names = "--size", order = 0, paramLabel = "N", description = "A random N x N matrix.")
  @Nullable String size;

  @Option(
      names = "--a",
      order = 1,
      paramLabel = "FILE",
      description = "A, as .npy, .npz, .mtx or CSV.")
  @Nullable Path a;

  @Override
  Job job(Inputs inputs) {
    if (size != null && a == null) {
      int side = Sides.parse(size, 1, "N")[0];
      return new Job(Workloads.cholesky(side), List.of(), Shape.matrix(side, side));
    } else if (size != null || a == null) {
      throw new InputException("give either --size or --a");
    }
    TypedData typed = inputs.readTypedReal(a);
    Data matrix = typed.data();
    Shape shape = matrix.shape();
    if (shape.rows() != shape.columns()) {
      throw new InputException(a + ": it is " + shape + ", but A must be square");
    }
    return new Job(
        Workloads.cholesky(shape.rows(), typed.epsilon()), List.of(matrix.values()), shape);
  }
}
