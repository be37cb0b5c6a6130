package dev.redblue.cli.run;

import dev.redblue.cli.Output;
import dev.redblue.cli.data.CsvOptions;
import dev.redblue.cli.data.Data;
import dev.redblue.cli.data.DataFiles;
import dev.redblue.cli.data.Shape;
import dev.redblue.cli.data.Storage;
import dev.redblue.cli.data.Triangle;
import dev.redblue.cli.data.TypedData;
import dev.redblue.runtime.support.Cluster;
import dev.redblue.scheduler.InputException;
import java.nio.file.Path;

/** Reads a run's operands. */
record Inputs(Storage storage, CsvOptions csv, Output output) {
  /** Real or complex numbers, all finite: no result from others could be verified. */
  Data read(Path file) {
    return readTyped(file).data();
  }

  private TypedData readTyped(Path file) {
    output.willRead(file);
    TypedData typed = DataFiles.readTyped(file, storage, csv, output::note);
    Data data = typed.data();
    Shape shape = data.shape();
    long checked = Cluster.isLeader() ? shape.doubles() : 0;
    for (long i = 0; i < checked; i++) {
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
    return typed;
  }

  Triangle readTriangle(Path file) {
    output.willRead(file);
    return DataFiles.readTriangle(file, storage, csv, output::note);
  }

  Data readReal(Path file) {
    return readTypedReal(file).data();
  }

  TypedData readTypedReal(Path file) {
    TypedData data = readTyped(file);
    if (data.data().shape().complex()) {
      throw new InputException(file + ": it is complex, but only an FFT takes complex numbers");
    }
    return data;
  }
}
