package dev.redblue.bench.validate;

import dev.redblue.cli.Units;
import dev.redblue.runtime.support.HtmlPage;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/**
 * What a sweep found, in each form that it is written in.
 *
 * @param method how and where it was measured, in a few lines
 * @param seed that of random configurations
 */
record Findings(List<Result> results, String method, OptionalLong seed) {
  private static final int VERSION = 1;

  /** The most important comes last, where a terminal leaves it in view. */
  List<ResultTable> tables() {
    Claims claims = new Claims(results);
    EndToEndFindings whole = new EndToEndFindings(results);
    return Stream.of(
            times(),
            claims.traffic(),
            claims.fair(),
            claims.practical(),
            ranks(),
            whole.times(),
            accuracy(),
            whole.summary())
        .filter(table -> !table.isEmpty())
        .toList();
  }

  Map<String, Object> fields() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("version", VERSION);
    fields.put("method", method);
    if (seed.isPresent()) {
      fields.put("seed", seed.getAsLong());
      fields.put("endToEnd", new EndToEndFindings(results).fields());
    }
    fields.put("predicted", predicted().fields());
    fields.put("paper", paper().fields());
    fields.put("spread", Accuracy.ofMachine(results).fields());
    fields.put("configurations", results.stream().map(Result::fields).toList());
    return fields;
  }

  void writePage(Writer file) throws IOException {
    Map<String, Object> data = fields();
    data.put("tables", tables().reversed().stream().map(ResultTable::fields).toList());
    HtmlPage.write(file, data, Findings.class, "validation.js");
  }

  /** No cell holds a user's text, so none can pass for a formula. */
  void writeCsv(Writer file) throws IOException {
    CSVPrinter csv = new CSVPrinter(file, CSVFormat.RFC4180);
    csv.printRecord(results.getFirst().fields().keySet());
    for (Result result : results) {
      csv.printRecord(result.fields().values());
    }
  }

  private ResultTable times() {
    ResultTable table =
        ResultTable.headed(
            "Predicted against measured",
            "A name is graph/scheduler/k/r/store/sync; r4x is four times the least r that works.",
            "configuration",
            "measured",
            "spread",
            "predicted",
            "error",
            "paper",
            "error");
    for (Result result : results) {
      table.add(
          result.configuration().name(),
          Units.seconds(result.measuredSeconds()),
          percent(result.spread()),
          Units.seconds(result.predictedSeconds()),
          "%+.1f%%".formatted(100 * result.error(result.predictedSeconds())),
          Units.seconds(result.paperSeconds()),
          "%+.1f%%".formatted(100 * result.error(result.paperSeconds())));
    }
    return table;
  }

  private ResultTable ranks() {
    ResultTable table =
        ResultTable.headed(
            "Rank correlation",
            "Spearman's, with the measured times, for each graph that has %d configurations or more."
                .formatted(Accuracy.LEAST_RANKED),
            "graph",
            "predicted",
            "paper");
    Map<String, Double> paper = paper().ranks();
    predicted()
        .ranks()
        .forEach(
            (graph, rank) ->
                table.add(graph, rank(rank), rank(paper.getOrDefault(graph, Double.NaN))));
    return table;
  }

  private ResultTable accuracy() {
    ResultTable table =
        ResultTable.headed(
            "Accuracy",
            method,
            "",
            "median error",
            "90th percentile",
            "median rank correlation",
            "least");
    add(table, "predictedSeconds", predicted());
    add(table, "paperSeconds", paper());
    add(table, "run-to-run spread", Accuracy.ofMachine(results));
    return table;
  }

  private static void add(ResultTable table, String figure, Accuracy accuracy) {
    table.add(
        figure,
        percent(accuracy.median()),
        percent(accuracy.ninetieth()),
        rank(accuracy.medianRank()),
        rank(accuracy.leastRank()));
  }

  private Accuracy predicted() {
    return Accuracy.of(results, Result::predictedSeconds);
  }

  private Accuracy paper() {
    return Accuracy.of(results, Result::paperSeconds);
  }

  private static String percent(double share) {
    return "%.1f%%".formatted(100 * share);
  }

  private static String rank(double correlation) {
    return Double.isNaN(correlation) ? "" : "%.2f".formatted(correlation);
  }
}
