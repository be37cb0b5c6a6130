package dev.redblue.cli;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.io.GraphFiles;
import java.nio.file.Path;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The mixin of a command whose first argument is a graph file. */
public final class GraphInput {
  @Parameters(
      index = "0",
      paramLabel = "GRAPH",
      description = "A graph: HyperDAG, DOT or Matrix Market, told by its content.")
  Path file;

  @Option(
      names = "--weights",
      paramLabel = "auto|unit|file",
      description =
          "unit sets every weight to 1. file takes a HyperDAG's first node property as work even"
              + " where its comments call it a type.")
  GraphFiles.Weights weights = GraphFiles.Weights.AUTO;

  /** Made by picocli. */
  public GraphInput() {}

  /** The file's name. */
  public Path file() {
    return file;
  }

  /** Reads the graph. */
  public Graph read(Output output) {
    output.willRead(file);
    return GraphFiles.read(file, weights, output::note);
  }
}
