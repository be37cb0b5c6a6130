package dev.redblue.cli.run;

import dev.redblue.cli.data.Data;
import dev.redblue.cli.data.Shape;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.scheduler.InputException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "matmul",
    description = "The matrix product C = A B.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Example:",
      "  redblue run matmul --size 2048",
      "  redblue run matmul --a A.npy --b B.csv --out C.npy"
    })
final class MatmulCommand extends NumericCommand {
  @Option(
      names = "--size",
      order = 0,
      paramLabel = "N|MxKxN",
      description = "Random matrices: N x N, or M x K by K x N.")
  @Nullable String size;

  @Option(
      names = "--a",
      order = 1,
      paramLabel = "FILE",
      description = "A, as .npy, .npz, .mtx or CSV.")
  @Nullable Path a;

  @Option(names = "--b", order = 2, paramLabel = "FILE", description = "B, a matrix or a vector.")
  @Nullable Path b;

  @Override
  Job job(Inputs inputs) {
    if (size != null && a == null && b == null) {
      int[] sides = Sides.parse(size, 3, "N or MxKxN");
      int columns = sides[sides.length - 1];
      return new Job(
          Workloads.product(sides[0], sides[sides.length / 2], columns),
          List.of(),
          Shape.matrix(sides[0], columns));
    } else if (size != null || a == null || b == null) {
      throw new InputException("give either --size, or both --a and --b");
    }
    Data left = inputs.readReal(a);
    Data right = inputs.readReal(b);
    // As in NumPy, a vector on the left is a row, and a vector's product is a vector.
    int rows = left.shape().vector() ? 1 : left.shape().rows();
    int depth = left.shape().vector() ? left.shape().rows() : left.shape().columns();
    int columns = right.shape().columns();
    if (depth != right.shape().rows()) {
      throw new InputException(
          "%s is %s and %s is %s, but A needs as many columns as B has rows"
              .formatted(a, left.shape(), b, right.shape()));
    }
    boolean vector = left.shape().vector() || right.shape().vector();
    return new Job(
        Workloads.product(rows, depth, columns),
        List.of(left.values(), right.values()),
        vector ? Shape.vector(rows * columns) : Shape.matrix(rows, columns));
  }
}
