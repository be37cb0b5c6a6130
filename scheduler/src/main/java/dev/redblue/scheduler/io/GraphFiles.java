package dev.redblue.scheduler.io;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.io.internal.DotLibrary;
import dev.redblue.scheduler.io.internal.DotReader;
import dev.redblue.scheduler.io.internal.GraphWriters;
import dev.redblue.scheduler.io.internal.HyperDagReader;
import dev.redblue.scheduler.io.internal.StrategyWriter;
import dev.redblue.scheduler.io.internal.TriangleGraph;
import dev.redblue.scheduler.support.MatrixMarket;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.TextFile;
import dev.redblue.scheduler.support.WholeFile;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads and writes graphs. A file that cannot be used gives an {@link InputException} that names
 * the file and the line. A written file appears whole or not at all.
 */
public final class GraphFiles {
  private static final Pattern VERSION =
      Pattern.compile("%++\\s*+hyperdag\\s++(?:file\\s++)?format\\s++v(?:ersion)?\\s*+0*(\\d+)");
  private static final Pattern TYPES = Pattern.compile("vertex\\s++types\\s++present");
  private static final Pattern DOT = Pattern.compile("(strict|digraph|graph)\\b|/[/*]");

  private GraphFiles() {}

  /** The formats of graph files. */
  public enum Format {
    /** HyperDAG. Both layouts are read, and v1 is written. */
    HYPERDAG,
    /** Graphviz's DOT, with the node attributes work_weight, comm_weight and mem_weight. */
    DOT,
    /** A lower triangle in Matrix Market form, as the graph of its solve. */
    MATRIX_MARKET;

    /** The format that a file's extension stands for. With no extension it is HyperDAG. */
    public static Format of(Path file) {
      String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
      return switch (name.contains(".") ? name.substring(name.lastIndexOf('.')) : ".hdag") {
        case ".hdag", ".txt" -> HYPERDAG;
        case ".dot", ".gv" -> DOT;
        case ".mtx" -> MATRIX_MARKET;
        default ->
            throw new InputException(
                file + ": a graph file ends in .hdag, .txt, .dot, .gv or .mtx");
      };
    }
  }

  /** Where weights come from. */
  public enum Weights {
    /** From the file, unless its comments say that it holds types in the place of work. */
    AUTO,
    /** Every work, size and traffic is 1. */
    UNIT,
    /** From the file, whatever its comments say. */
    FILE
  }

  /** Reads a graph in the format that its content shows. */
  public static Graph read(Path file) {
    return read(file, Weights.AUTO, _ -> {});
  }

  /** Reads a graph, and tells {@code notes} of each choice made on the user's behalf. */
  public static Graph read(Path file, Weights weights, Consumer<String> notes) {
    try (TextFile text = TextFile.open(file)) {
      boolean unit = weights == Weights.UNIT;
      boolean typed = false;
      while (text.next()) {
        String line =
            text.line().toString().replace('\u00A0', ' ').strip().toLowerCase(Locale.ROOT);
        if (MatrixMarket.isBanner(line)) {
          return TriangleGraph.read(text, unit, notes);
        } else if (line.startsWith("%")) {
          requireKnownVersion(text, line);
          typed |= TYPES.matcher(line).find();
        } else if (DOT.matcher(line).lookingAt()) {
          DotLibrary.require(text);
          return new DotReader(text, unit, notes).graph();
        } else if (!line.isEmpty() && !line.startsWith("#")) {
          requireHyperDag(text, line);
          return new HyperDagReader(text).graph(unit, typed && weights == Weights.AUTO, notes);
        }
      }
      throw text.error(text.number(), "the file holds no graph: it is empty or only comments");
    }
  }

  private static void requireKnownVersion(TextFile text, String comment) {
    Matcher version = VERSION.matcher(comment);
    if (version.lookingAt() && !version.group(1).matches("[01]")) {
      throw text.error(
          text.number(),
          "HyperDAG version %s is newer than this RedBlue, which reads version 1"
              .formatted(Messages.quote(version.group(1))));
    }
  }

  private static void requireHyperDag(TextFile text, String line) {
    if (line.startsWith(StrategyWriter.MAGIC)) {
      throw text.error(text.number(), "this is a strategy, where a graph is expected");
    } else if (text.name().toLowerCase(Locale.ROOT).endsWith(".mtx")) {
      throw text.error(text.number(), MatrixMarket.NO_BANNER);
    } else if (!line.matches("(?s)[+-]?\\d.*")) {
      throw text.error(
          text.number(),
          Messages.quote(text.line().toString())
              + " starts no graph: expected HyperDAG's three counts, 'digraph' or a Matrix Market"
              + " banner (a title must be a comment)");
    }
  }

  /** Writes a graph in the format of the file's extension. */
  public static void write(Path file, Graph graph) {
    write(file, graph, Format.of(file), _ -> {});
  }

  /** Writes a graph, and tells {@code notes} what the format could not hold. */
  public static void write(Path file, Graph graph, Format format, Consumer<String> notes) {
    WholeFile.writeText(
        file,
        out -> {
          switch (format) {
            case HYPERDAG -> GraphWriters.hyperDag(graph, out, notes);
            case DOT -> GraphWriters.dot(graph, out);
            case MATRIX_MARKET -> GraphWriters.matrixMarket(graph, out, notes);
          }
        });
  }
}
