package dev.redblue.bench;

import dev.redblue.scheduler.InputException;
import java.util.List;

/** Every row of {@code redblue bench}, in the order they run. */
final class Rows {
  private Rows() {}

  static List<Row> all() {
    return List.of(
        ProductRow.widest(),
        new CholeskyRow(),
        new FftRow(),
        new StencilRow(),
        Convolution.row(),
        SpectralStep.row(),
        Attention.row(),
        Layers.row(),
        Ridge.row(),
        ElementwiseSum.row(),
        FuturesRow.product(),
        FuturesRow.cholesky(),
        new GrainRow(),
        new ShadesRow(),
        new AllocationRow(),
        new TracingRow(),
        ProductRow.avx2(),
        new WidthsRow());
  }

  static Row named(String name) {
    for (Row row : all()) {
      if (row.name().equals(name)) {
        return row;
      }
    }
    List<String> names = all().stream().map(Row::name).toList();
    throw new InputException("there is no row " + name + ": take " + String.join(", ", names));
  }
}
