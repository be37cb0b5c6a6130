package dev.redblue.cli.run;

import dev.redblue.cli.Output;
import dev.redblue.cli.data.CsvOptions;
import dev.redblue.cli.data.Data;
import dev.redblue.cli.data.DataFiles;
import dev.redblue.cli.data.Shape;
import dev.redblue.cli.data.Storage;
import dev.redblue.cli.data.Triangle;
import dev.redblue.scheduler.InputException;
import java.nio.file.Path;

/** Reads a run's operands. */
record Inputs(Storage storage, CsvOptions csv, Output output) {
  /** Real or complex numbers, all finite: no result from others could be verified. */
  Data read(Path file) {
    output.progress("reading " + file);
    Data data = DataFiles.read(file, storage, csv, output::note);
    Shape shape = data.shape();
    for (long i = 0; i < shape.doubles(); i++) {
      if (!Double.isFinite(data.get(i))) {
        long element = i / shape.parts();
        throw new InputException(
            "%s: row %d, column %d (counting from 1) is %s, not a finite number"
                .formatted(
                    file,
                    element / shape.columns() + 1,
                    element % shape.columns() + 1,
                    data.get(i)));
      }
    }
    return data;
  }

  Triangle readTriangle(Path file) {
    output.progress("reading " + file);
    return DataFiles.readTriangle(file, storage, csv, output::note);
  }

  Data readReal(Path file) {
    Data data = read(file);
    if (data.shape().complex()) {
      throw new InputException(file + ": it is complex, but only an FFT takes complex numbers");
    }
    return data;
  }
}
