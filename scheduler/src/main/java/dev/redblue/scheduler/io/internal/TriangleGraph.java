package dev.redblue.scheduler.io.internal;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.support.CompressedRows;
import dev.redblue.scheduler.support.MatrixMarket;
import dev.redblue.scheduler.support.TextFile;
import java.util.function.Consumer;

/** The graph of a triangular solve: a node a row, whose work is the entries that the row uses. */
public final class TriangleGraph {
  private TriangleGraph() {}

  public static Graph read(TextFile file, boolean unitWeights, Consumer<String> notes) {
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
      builder.weights(row, unitWeights ? 1 : work, 1, 1);
    }
    return builder.build();
  }
}
