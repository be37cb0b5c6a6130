package dev.redblue.cli.report;

import com.google.gson.stream.JsonWriter;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.Phase;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.Timeline;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Strategy;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * A run in Chrome's trace event format: a process for the measured timeline and one for the
 * predicted, a thread for each shade, and a slice for each phase of a superstep.
 */
final class ChromeTrace {
  private static final int VERSION = 1;
  private static final int MEASURED = 1;
  private static final int PREDICTED = 2;

  /** This keeps a trace to some tens of megabytes, which a browser can open. */
  private static final int SPANS_OF_ALL_SHADES = 50_000;

  private static final int NAMED_NODES = 8;

  private final Plan plan;
  private final Strategy strategy;
  private final @Nullable Measurement run;
  private final Spans spans;
  private final long[][] occupancy;

  ChromeTrace(Plan plan, @Nullable Measurement run) {
    this.plan = plan;
    this.run = run;
    strategy = plan.strategy();
    spans = Spans.of(plan, run, SPANS_OF_ALL_SHADES / strategy.machine().shades());
    occupancy = Occupancy.peaks(plan.graph(), strategy, spans);
  }

  void write(Writer file) throws IOException {
    JsonWriter json = new JsonWriter(file);
    json.beginObject().name("traceEvents").beginArray();
    if (run != null) {
      process(json, MEASURED, "measured", run.timeline());
    }
    process(json, PREDICTED, "predicted", plan.prediction().timeline());
    json.endArray().name("displayTimeUnit").value("ns");
    json.name("otherData").beginObject().name("version").value(VERSION).endObject();
    json.endObject().flush();
  }

  private void process(JsonWriter json, int process, String name, Timeline timeline)
      throws IOException {
    label(begin(json, "M", "process_name", process, 0), name);
    for (int shade = 0; shade < timeline.shades(); shade++) {
      label(begin(json, "M", "thread_name", process, shade), "shade " + shade);
      thread(json, process, shade, timeline);
    }
  }

  /** Times are whole nanoseconds, so that no rounding makes neighbouring slices overlap. */
  private void thread(JsonWriter json, int process, int shade, Timeline timeline)
      throws IOException {
    double seconds = 0;
    long start = 0;
    for (int span = 0; span < spans.count(); span++) {
      if (span == 0 || occupancy[shade][span] != occupancy[shade][span - 1]) {
        begin(json, "C", "fast memory of shade " + shade, process, shade);
        json.name("ts").value(micros(start)).name("args").beginObject();
        json.name("bytes").value(occupancy[shade][span] * Lines.BYTES).endObject().endObject();
      }
      for (Phase phase : Phase.values()) {
        seconds += spans.seconds(timeline, shade, span, phase);
        long end = Math.round(seconds * 1e9);
        if (end > start) {
          begin(json, "X", phase.name().toLowerCase(Locale.ROOT), process, shade);
          json.name("ts").value(micros(start)).name("dur").value(micros(end - start));
          describe(json.name("args").beginObject(), shade, span, phase);
          json.endObject().endObject();
          start = end;
        }
      }
    }
  }

  private void describe(JsonWriter json, int shade, int span, Phase phase) throws IOException {
    int superstep = spans.start(span);
    int merged = spans.start(span + 1) - superstep;
    json.name("superstep").value(superstep);
    if (merged > 1) {
      json.name("mergedSupersteps").value(merged);
      return;
    }
    StringJoiner names = new StringJoiner(", ");
    int count = 0;
    for (int i = strategy.start(superstep); i < strategy.start(superstep + 1); i++) {
      Move move = strategy.move(i);
      boolean belongs =
          strategy.shade(i) == shade && move != Move.DELETE && Pebbling.phase(move) == phase;
      if (belongs && ++count <= NAMED_NODES) {
        names.add(plan.graph().name(strategy.node(i)));
      }
    }
    if (count > 0) {
      json.name("moves").value(count);
      json.name("nodes").value(names + (count > NAMED_NODES ? ", ..." : ""));
    }
  }

  /** Thread numbers are unique across processes, as a system's would be. */
  private JsonWriter begin(JsonWriter json, String kind, String name, int process, int shade)
      throws IOException {
    json.beginObject().name("ph").value(kind).name("name").value(name).name("pid").value(process);
    return json.name("tid").value(PREDICTED + 1 + (process - 1) * occupancy.length + shade);
  }

  private static void label(JsonWriter json, String name) throws IOException {
    json.name("args").beginObject().name("name").value(name).endObject().endObject();
  }

  private static BigDecimal micros(long nanos) {
    return BigDecimal.valueOf(nanos, 3);
  }
}
