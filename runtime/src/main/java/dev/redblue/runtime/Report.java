package dev.redblue.runtime;

import dev.redblue.runtime.internal.report.ChromeTrace;
import dev.redblue.runtime.internal.report.ReportData;
import dev.redblue.runtime.internal.report.RunPage;
import dev.redblue.runtime.support.Lines;
import dev.redblue.runtime.support.Quantities;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.support.WholeFile;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * A plan's predicted timeline, beside a measured one if there is a run, as a page or as a trace. It
 * is immutable, and can be written after its plan and runtime are closed.
 */
public final class Report {
  private final ReportData data;
  private final String title;
  private final Map<String, String> facts;
  private final OptionalDouble endToEnd;

  private Report(
      ReportData data, String title, Map<String, String> facts, OptionalDouble endToEnd) {
    this.endToEnd = endToEnd;
    this.data = data;
    this.title = title;
    this.facts = facts;
  }

  /** The report of a prediction alone. This measures what the profile lacks. */
  public static Report of(Plan plan) {
    return of(plan, plan.tracedPrediction(), null);
  }

  /**
   * The report of one of the plan's runs. It shows each superstep if the plan has {@linkplain
   * PlanOptions#withTracing tracing}, and otherwise each shade's totals.
   *
   * @throws InputException if the run followed another strategy than the plan has now
   */
  public static Report of(Plan plan, Measurement run) {
    if (!run.result.strategy().equals(plan.strategy())) {
      throw new InputException(
          "the measurement is from another plan, or from before this one was calibrated");
    }
    return of(plan, plan.prediction(), run);
  }

  private static Report of(Plan plan, Prediction prediction, @Nullable Measurement run) {
    ReportData data =
        new ReportData(plan.graph(), plan.strategy(), plan.shadesPerProcess(), prediction, run);
    Graph graph = data.graph();
    Machine machine = data.strategy().machine();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "graph",
        Quantities.count(graph.nodes(), "node") + ", " + Quantities.count(graph.edges(), "edge"));
    facts.put(
        "machine",
        "k = %d, r = %s of %d B, measured g = %s and L = %s"
            .formatted(
                machine.shades(),
                Quantities.count(machine.memory(), "line"),
                Lines.BYTES,
                Quantities.rounded(prediction.g(), 3),
                Quantities.rounded(prediction.latency(), 3)));
    if (data.spansProcesses()) {
      facts.put("processes", "shade s is on process s / " + data.shadesEach() + ", rounded down");
    }
    facts.put("supersteps", String.format(Locale.ROOT, "%,d", data.strategy().supersteps()));
    facts.put("fast memory", "peak " + Quantities.bytes(plan.fastMemoryPeak()) + " a worker");
    facts.put("slow memory", "peak " + Quantities.bytes(plan.slowMemoryPeak()));
    facts.put("predicted", prediction.toString());
    if (run != null) {
      facts.put("measured", run.toString());
    }
    if (!data.isTraced()) {
      facts.put("timelines", "totals only: PlanOptions.withTracing(true) shows each superstep");
    }
    return new Report(data, "Task graph", facts, OptionalDouble.empty());
  }

  /** Sets the page's heading. */
  public Report withTitle(String heading) {
    return new Report(data, Objects.requireNonNull(heading), facts, endToEnd);
  }

  /**
   * Sets the measured time from end to end, which the page's heading holds against the predicted
   * one.
   */
  public Report withEndToEndSeconds(double seconds) {
    return new Report(data, title, facts, OptionalDouble.of(seconds));
  }

  /**
   * Adds lines of text, by label, to the page's table of facts. They come first, in the map's
   * order, and replace lines that have the same label.
   */
  public Report withSummary(Map<String, String> lines) {
    Map<String, String> all = new LinkedHashMap<>(lines);
    facts.forEach(all::putIfAbsent);
    return new Report(data, title, all, endToEnd);
  }

  /**
   * Writes a page of HTML that needs no other file. It appears whole or not at all.
   *
   * @throws InputException if the place cannot be written
   */
  public void writePage(Path file) {
    Measurement run = data.run();
    boolean comparable = run != null && !run.result.resumed() && run.seconds() > 0;
    WholeFile.writeText(file, new RunPage(data, title, comparable, facts, endToEnd)::write);
  }

  /** The same for a trace in Chrome's format, which Perfetto opens. */
  public void writeTrace(Path file) {
    WholeFile.writeText(file, out -> ChromeTrace.write(data, out));
  }
}
