package dev.redblue.bench.schedulers;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Machine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A row of a table of costs.
 *
 * @param row its number, from 1
 * @param graph the graph's file, from the folder of graphs
 * @param machine k, r, g and L
 * @param reference the cost to compare with
 * @param isOptimum whether that is the optimum of the paper's game, and not a peer's best
 */
record Instance(int row, String graph, Machine machine, double reference, boolean isOptimum) {
  /** Reads tab-separated columns graph, k, r, g, perhaps L, and peer_best or optimum. */
  static List<Instance> readAll(Path table) {
    List<String> lines;
    try {
      lines = Files.readAllLines(table);
    } catch (IOException e) {
      throw new InputException("cannot read the table " + table, e);
    }
    List<String> header = cells(lines.isEmpty() ? "" : lines.getFirst());
    boolean isOptimum = header.contains("optimum");
    String reference = isOptimum ? "optimum" : "peer_best";
    if (!header.containsAll(List.of("graph", "k", "r", "g", reference))) {
      throw new InputException(
          table + ", line 1: the columns graph, k, r, g and peer_best or optimum are needed");
    }
    List<Instance> rows = new ArrayList<>();
    for (int line = 1; line < lines.size(); line++) {
      if (lines.get(line).isBlank()) {
        continue;
      }
      List<String> row = cells(lines.get(line));
      try {
        Machine machine =
            new Machine(
                Integer.parseInt(row.get(header.indexOf("k"))),
                Long.parseLong(row.get(header.indexOf("r"))),
                Double.parseDouble(row.get(header.indexOf("g"))),
                header.contains("L") ? Double.parseDouble(row.get(header.indexOf("L"))) : 0);
        double cost = Double.parseDouble(row.get(header.indexOf(reference)));
        rows.add(new Instance(line, row.get(header.indexOf("graph")), machine, cost, isOptimum));
      } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
        throw new InputException(table + ", line " + (line + 1) + ": a value is missing or bad", e);
      }
    }
    return rows;
  }

  private static List<String> cells(String line) {
    return List.of(line.strip().split("\t", -1));
  }
}
