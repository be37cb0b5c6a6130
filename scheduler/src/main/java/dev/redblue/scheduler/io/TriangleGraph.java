package dev.redblue.scheduler.io;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.io.internal.CompressedRows;
import dev.redblue.scheduler.io.internal.MatrixMarket;
import dev.redblue.scheduler.io.internal.TextFile;
import java.util.function.Consumer;

/** The graph of a triangular solve: a node a row, whose work is the entries that the row uses. */
final class TriangleGraph {
  private TriangleGraph() {}

  static Graph read(TextFile file, GraphFiles.Weights weights, Consumer<String> notes) {
    CompressedRows triangle = CompressedRows.lowerTriangle(new MatrixMarket(file), false, notes);
    Graph.Builder builder = Graph.builder();
    for (int row = 0; row < triangle.rows(); row++) {
      builder.addNode();
      long work = 1;
      for (int i = triangle.rowStarts()[row]; i < triangle.rowStarts()[row + 1]; i++) {
        if (triangle.columns()[i] != row) {
          builder.addEdge(triangle.columns()[i], row);
          work++;
        }
      }
      builder.weights(row, weights == GraphFiles.Weights.UNIT ? 1 : work, 1, 1);
    }
    return builder.build();
  }
}
