package dev.redblue.runtime.internal.report;

import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.Phase;
import dev.redblue.runtime.Timeline;
import dev.redblue.runtime.support.JsonText;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Strategy;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/**
 * A run in Chrome's trace event format: a process for the measured timeline and one for the
 * predicted, a thread for each shade, and a slice for each phase of a superstep.
 */
public final class ChromeTrace {
  private static final int VERSION = 1;
  private static final int MEASURED = 1;
  private static final int PREDICTED = 2;

  /** This keeps a trace to some tens of megabytes, which a browser can open. */
  private static final int SPANS_OF_ALL_SHADES = 50_000;

  private static final int NAMED_NODES = 8;

  private final ReportData report;
  private final Writer file;
  private final Strategy strategy;
  private final Spans spans;
  private final long[][] occupancy;
  private String comma = "";

  private ChromeTrace(ReportData report, Writer file) {
    this.report = report;
    this.file = file;
    strategy = report.strategy();
    spans = Spans.of(report, SPANS_OF_ALL_SHADES / strategy.machine().shades());
    occupancy = Occupancy.peaks(report.graph(), strategy, spans);
  }

  /** Writes the JSON, event by event. */
  public static void write(ReportData report, Writer file) throws IOException {
    ChromeTrace trace = new ChromeTrace(report, file);
    file.write("{\"traceEvents\":[");
    Measurement run = report.run();
    if (run != null) {
      trace.process(MEASURED, "measured", run.timeline());
    }
    trace.process(PREDICTED, "predicted", report.prediction().timeline());
    file.write("],\"displayTimeUnit\":\"ns\",\"otherData\":{\"version\":" + VERSION + "}}");
  }

  private void process(int process, String name, Timeline timeline) throws IOException {
    emit(event("M", "process_name", process, 0), Map.of("name", name));
    for (int shade = 0; shade < timeline.shades(); shade++) {
      String owner = report.spansProcesses() ? " of process " + shade / report.shadesEach() : "";
      emit(event("M", "thread_name", process, shade), Map.of("name", "shade " + shade + owner));
      thread(process, shade, timeline);
    }
  }

  /** Times are whole nanoseconds, so that no rounding makes neighbouring slices overlap. */
  private void thread(int process, int shade, Timeline timeline) throws IOException {
    double seconds = 0;
    long start = 0;
    for (int span = 0; span < spans.count(); span++) {
      if (span == 0 || occupancy[shade][span] != occupancy[shade][span - 1]) {
        Map<String, Object> counter = event("C", "fast memory of shade " + shade, process, shade);
        counter.put("ts", micros(start));
        emit(counter, Map.of("bytes", occupancy[shade][span] * Lines.BYTES));
      }
      for (Phase phase : Phase.values()) {
        seconds += spans.seconds(timeline, shade, span, phase);
        long end = Math.round(seconds * 1e9);
        if (end > start) {
          Map<String, Object> slice =
              event("X", phase.name().toLowerCase(Locale.ROOT), process, shade);
          slice.put("ts", micros(start));
          slice.put("dur", micros(end - start));
          emit(slice, describe(shade, span, phase));
          start = end;
        }
      }
    }
  }

  private Map<String, Object> describe(int shade, int span, Phase phase) {
    int superstep = spans.start(span);
    int merged = spans.start(span + 1) - superstep;
    Map<String, Object> arguments = new LinkedHashMap<>();
    arguments.put("superstep", superstep);
    if (merged > 1) {
      arguments.put("mergedSupersteps", merged);
      return arguments;
    }
    StringJoiner names = new StringJoiner(", ");
    int count = 0;
    for (int i = strategy.start(superstep); i < strategy.start(superstep + 1); i++) {
      Move move = strategy.move(i);
      boolean belongs =
          strategy.shade(i) == shade && move != Move.DELETE && Pebbling.phase(move) == phase;
      if (belongs && ++count <= NAMED_NODES) {
        names.add(report.graph().name(strategy.node(i)));
      }
    }
    if (count > 0) {
      arguments.put("moves", count);
      arguments.put("nodes", names + (count > NAMED_NODES ? ", ..." : ""));
    }
    return arguments;
  }

  /** Thread numbers are unique across processes, as a system's would be. */
  private Map<String, Object> event(String kind, String name, int process, int shade) {
    Map<String, Object> event = new LinkedHashMap<>();
    event.put("ph", kind);
    event.put("name", name);
    event.put("pid", process);
    event.put("tid", PREDICTED + 1 + (process - 1) * occupancy.length + shade);
    return event;
  }

  private void emit(Map<String, Object> event, Map<String, Object> arguments) throws IOException {
    event.put("args", arguments);
    file.write(comma + JsonText.of(event));
    comma = ",";
  }

  private static BigDecimal micros(long nanos) {
    return BigDecimal.valueOf(nanos, 3);
  }
}
