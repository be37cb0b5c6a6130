package dev.redblue.cli.run;

import dev.redblue.cli.data.Data;
import dev.redblue.cli.data.DataFiles;
import dev.redblue.cli.data.Shape;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "fft",
    description = "The complex Fourier transform of any length, in one or two dimensions.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Example:",
      "  redblue run fft --size 2^20",
      "  redblue run fft --in readings.csv --columns voltage",
      "  redblue run fft --in spectrum.npy --inverse --out signal.npy"
    })
final class FftCommand extends NumericCommand {
  @Option(
      names = "--size",
      order = 0,
      paramLabel = "N|RxC",
      description = "Random data: a vector of N, or a grid of R x C.")
  @Nullable String size;

  @Option(
      names = "--in",
      order = 1,
      paramLabel = "FILE",
      description = "A real or complex vector or grid, as .npy, .npz, .mtx or CSV.")
  @Nullable Path in;

  @Option(names = "--inverse", order = 2, description = "The inverse, scaled as NumPy's ifft is.")
  boolean inverse;

  @Option(
      names = "--2d",
      order = 3,
      description = "Take --size N for N x N, and a text file of two real columns for a grid.")
  boolean grid;

  @Override
  Job job(Inputs inputs) {
    if (size != null && in == null) {
      int[] sides = Sides.parse(size, 2, "N or RxC");
      boolean vector = sides.length == 1 && !grid;
      return job(
          vector ? Shape.vector(sides[0]) : Shape.matrix(sides[0], sides[sides.length - 1]),
          List.of());
    } else if (size != null || in == null) {
      throw new InputException("give either --size or --in");
    }
    Data data = inputs.read(in);
    Shape shape = data.shape();
    if (!grid && !DataFiles.isNumPy(in)) {
      if (shape.rows() == 1 || shape.columns() == 1) {
        shape = Shape.vector(shape.rows() * shape.columns());
      } else if (shape.columns() == 2 && !shape.complex()) {
        throw new InputException(
            in
                + ": its two columns may be times and a signal, complex numbers or a grid; pick"
                + " one by name or number with --columns, head them 're,im', or pass --2d (or"
                + " --decimal comma, if they are one column)");
      }
    }
    return job(shape, List.of(data.asComplex(inputs.storage()).values()));
  }

  private Job job(Shape shape, List<MemorySegment> operands) {
    Workload workload =
        shape.columns() == 1
            ? Workloads.fft(1, shape.rows(), inverse)
            : Workloads.fft(shape.rows(), shape.columns(), inverse);
    return new Job(
        workload, operands, new Shape(shape.rows(), shape.columns(), shape.vector(), true));
  }
}
