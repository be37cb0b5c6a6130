package dev.redblue.cli.run;

import dev.redblue.cli.data.Data;
import dev.redblue.cli.data.Shape;
import dev.redblue.cli.data.Triangle;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.scheduler.InputException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "trisolve",
    description = "The solution X of L X = B, for a sparse lower triangle L.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Example:",
      "  redblue run trisolve --a L.mtx --rhs 16",
      "  redblue run trisolve --a L.mtx --b B.npy --out X.npy"
    })
final class TrisolveCommand extends NumericCommand {
  private static final int RANDOM_ENTRIES_PER_ROW = 8;

  @Option(
      names = "--a",
      order = 0,
      paramLabel = "FILE",
      description = "L, as .mtx, .npz, .npy or CSV.")
  @Nullable Path a;

  @Option(
      names = "--size",
      order = 1,
      paramLabel = "N",
      description = "A random L of N rows, with 8 entries beside each diagonal one.")
  @Nullable String size;

  @Option(
      names = "--b",
      order = 2,
      paramLabel = "FILE",
      description = "B, a vector or a column for each right-hand side.")
  @Nullable Path b;

  @Option(
      names = "--rhs",
      order = 3,
      paramLabel = "N",
      description = "The number of random right-hand sides, without --b (default: 1).")
  @Nullable Integer rightHandSides;

  /** L, and its solve for a number of right-hand sides. */
  private record Matrix(int size, IntFunction<Workload> solve) {}

  @Override
  Job job(Inputs inputs) {
    if (b != null && rightHandSides != null) {
      throw new InputException("give either --b or --rhs");
    } else if (rightHandSides != null && rightHandSides < 1) {
      throw new InputException("--rhs must be at least 1, not " + rightHandSides);
    }
    Matrix matrix = matrix(inputs);
    if (b == null) {
      int count = rightHandSides == null ? 1 : rightHandSides;
      return new Job(matrix.solve.apply(count), List.of(), Shape.matrix(matrix.size(), count));
    }
    Data given = inputs.readReal(b);
    Shape shape = given.shape();
    boolean oneRow = shape.rows() == 1 && shape.columns() == matrix.size();
    if (shape.rows() != matrix.size() && !oneRow) {
      throw new InputException(
          "%s: it is %s, but L has %d rows".formatted(b, shape, matrix.size()));
    }
    return new Job(
        matrix.solve.apply(oneRow ? 1 : shape.columns()),
        List.of(given.values()),
        new Shape(shape.rows(), shape.columns(), shape.vector(), false));
  }

  private Matrix matrix(Inputs inputs) {
    if (size != null && a == null) {
      int rows = Sides.parse(size, 1, "N")[0];
      // An entry is an int and a double, and the plan keeps a copy.
      inputs.storage().requireHeapRoom(3L * rows * RANDOM_ENTRIES_PER_ROW);
      return new Matrix(
          rows,
          sides -> Workloads.randomTrisolve(rows, RANDOM_ENTRIES_PER_ROW, options.seed, sides));
    } else if (size != null || a == null) {
      throw new InputException("give either --a or --size");
    }
    Triangle triangle = inputs.readTriangle(a);
    return new Matrix(triangle.size(), triangle::trisolve);
  }
}
