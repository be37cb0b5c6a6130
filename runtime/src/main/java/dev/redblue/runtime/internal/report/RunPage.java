package dev.redblue.runtime.internal.report;

import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.Phase;
import dev.redblue.runtime.Prediction;
import dev.redblue.runtime.Timeline;
import dev.redblue.runtime.support.HtmlPage;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Strategy;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * The page of a run. Its size does not grow with the number of supersteps.
 *
 * @param report the plan and its run
 * @param title the page's heading
 * @param comparable whether the run did all that was predicted, which a resumed one does not
 * @param facts lines of text by label, among them "graph"
 * @param endToEnd the measured seconds from end to end
 */
public record RunPage(
    ReportData report,
    String title,
    boolean comparable,
    Map<String, String> facts,
    OptionalDouble endToEnd) {
  private static final int VERSION = 1;
  private static final int SPANS_OF_ALL_SHADES = 16_000;
  private static final int LEAST_SPANS = 16;
  private static final int MOST_SPANS = 4000;

  /** Writes the HTML. */
  public void write(Writer file) throws IOException {
    HtmlPage.write(file, data(), RunPage.class, "timeline.js", "pebbling.js", "run.js");
  }

  private Map<String, Object> data() {
    Strategy strategy = report.strategy();
    Prediction prediction = report.prediction();
    Measurement run = report.run();
    int most = SPANS_OF_ALL_SHADES / strategy.machine().shades();
    Spans spans = Spans.of(report, Math.clamp(most, LEAST_SPANS, MOST_SPANS));
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("version", VERSION);
    data.put("title", title);
    data.put("facts", facts);
    Prediction.Range range = prediction.endToEndRange();
    data.put("predictedEndToEnd", List.of(prediction.endToEndSeconds(), range.low(), range.high()));
    data.put("underLoad", prediction.underLoad());
    endToEnd.ifPresent(seconds -> data.put("measuredEndToEnd", seconds));
    data.put("starts", IntStream.rangeClosed(0, spans.count()).mapToObj(spans::start).toList());
    Breakdown predicted = Breakdown.of(prediction.seconds(), prediction.timeline());
    data.put("paper", fields(Breakdown.ofPaper(prediction)));
    data.put("predicted", fields(predicted, prediction.timeline(), spans));
    if (run != null) {
      Breakdown measured = Breakdown.of(run.seconds(), run.timeline());
      data.put("measured", fields(measured, run.timeline(), spans));
      if (comparable) {
        data.put("errorsPerMille", predicted.errorsPerMille(measured));
      }
    }
    data.put("lineBytes", Lines.BYTES);
    data.put("r", strategy.machine().memory());
    data.put(
        "occupancy",
        Arrays.stream(Occupancy.peaks(report.graph(), strategy, spans))
            .map(peaks -> Arrays.stream(peaks).boxed().toList())
            .toList());
    Pebbling pebbling = new Pebbling(report.graph(), strategy);
    if (pebbling.isSmall()) {
      data.put("pebbling", pebbling.data());
    }
    return data;
  }

  private static Map<String, Object> fields(Breakdown time) {
    return new LinkedHashMap<>(
        Map.of("seconds", time.seconds(), "phases", time.phases(), "dispatch", time.dispatch()));
  }

  /** A lane is a shade's nanoseconds, by span and then by phase. */
  private static Map<String, Object> fields(Breakdown time, Timeline timeline, Spans spans) {
    List<List<Long>> lanes = new ArrayList<>();
    for (int shade = 0; shade < timeline.shades(); shade++) {
      lanes.add(new ArrayList<>());
      for (int span = 0; span < spans.count(); span++) {
        for (Phase phase : Phase.values()) {
          lanes.getLast().add(Math.round(1e9 * spans.seconds(timeline, shade, span, phase)));
        }
      }
    }
    Map<String, Object> fields = fields(time);
    fields.put("lanes", lanes);
    return fields;
  }
}
