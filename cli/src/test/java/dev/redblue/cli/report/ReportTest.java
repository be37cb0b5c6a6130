package dev.redblue.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.redblue.cli.Invocation;
import java.io.IOException;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final List<String> NAMES = List.of("</script><img src=x>", "=1+1", "<!--<script>");
  private static final String STRATEGY =
      """
      mpp-strategy 1
      processors 2
      memory 3
      g 4
      superstep
      0 compute 0
      1 compute 1
      1 save 1
      1 delete 1
      0 load 1
      superstep
      0 compute 2
      0 delete 0 1
      0 save 2
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeInputs() throws IOException {
    Files.writeString(
        folder.resolve("g.dot"),
        "digraph { \"%1$s\"; \"%2$s\"; \"%1$s\" -> \"%3$s\"; \"%2$s\" -> \"%3$s\" }"
            .formatted(NAMES.toArray()));
    Files.writeString(folder.resolve("s.mpp"), STRATEGY);
  }

  @Test
  void thePageKeepsNamesAsTextAndFollowsTheStrategy() throws IOException {
    Path page = folder.resolve("r.html");
    run("--report", page).verified();
    String text = Files.readString(page);
    assertThat(text.split("</script>", -1)).hasSize(3);
    assertThat(text).doesNotContain("<img", "<!--", "innerHTML", " href=");
    JsonObject data = data(text);
    JsonObject pebbling = data.getAsJsonObject("pebbling");
    assertThat(objects(pebbling.get("nodes")).map(node -> node.get("name").getAsString()))
        .containsExactlyElementsOf(NAMES);
    assertThat(objects(pebbling.get("steps")).map(step -> step.get("moves").toString()))
        .map(moves -> moves.replace("\"", ""))
        .containsExactly(
            "[[0,compute,0],[1,compute,1]]",
            "[[1,save,1]]",
            "[[0,load,1]]",
            "[[1,delete,1],[0,compute,2]]",
            "[[0,delete,0],[0,delete,1],[0,save,2]]");
    assertThat(data.get("occupancy")).hasToString("[[2,3],[1,0]]");
  }

  @Test
  void thePartsAddUpToTheTimesAndTheErrorThatTheCommandPrints() throws IOException {
    Path page = folder.resolve("r.html");
    JsonObject printed = run("--report", page).verified();
    JsonObject data = data(Files.readString(page));
    for (String kind : List.of("paper", "predicted", "measured")) {
      JsonObject bar = data.getAsJsonObject(kind);
      double dispatch = bar.get("dispatch").getAsDouble();
      assertThat(dispatch).as(kind).isGreaterThan(-1e-12);
      assertThat(sum(bar.get("phases")) + dispatch)
          .isCloseTo(printed.get(kind + "Seconds").getAsDouble(), within(1e-12));
    }
    assertThat(sum(data.get("errorsPerMille")))
        .isCloseTo(1000 * printed.get("predictionError").getAsDouble(), within(0.5));
  }

  @Test
  void theTraceHasTheMeasuredRunWithoutGaps() throws IOException {
    Path trace = folder.resolve("t.json");
    double seconds = run("--trace", trace).verified().get("measuredSeconds").getAsDouble();
    JsonElement events =
        JsonParser.parseString(Files.readString(trace)).getAsJsonObject().get("traceEvents");
    List<JsonObject> slices =
        objects(events).filter(e -> e.has("dur") && e.get("pid").getAsInt() == 1).toList();
    double micros = 0;
    for (JsonObject slice : slices) {
      if (slice.get("tid").equals(slices.getFirst().get("tid"))) {
        assertThat(slice.get("ts").getAsDouble()).isCloseTo(micros, within(1e-6));
        micros += slice.get("dur").getAsDouble();
      }
    }
    assertThat(micros).isPositive().isLessThanOrEqualTo(1e6 * seconds + 1e-3);
    assertThat(slices)
        .filteredOn(slice -> slice.get("name").getAsString().equals("compute"))
        .map(slice -> slice.getAsJsonObject("args"))
        .filteredOn(args -> args.has("nodes"))
        .map(args -> args.get("nodes").getAsString())
        .containsExactlyInAnyOrderElementsOf(NAMES);
  }

  @Test
  void theMetersCountEveryRun() throws IOException {
    Path metrics = folder.resolve("m.prom");
    run("--metrics", metrics).verified();
    List<String> lines = Files.readAllLines(metrics);
    double runs = sample(lines, "redblue_run_seconds_count");
    assertThat(runs).isGreaterThan(1);
    assertThat(sample(lines, "redblue_moved_bytes_total{phase=\"load\",shade=\"0\"}"))
        .isEqualTo(64 * runs);
  }

  @Test
  void aDryRunHasOnlyThePrediction() throws IOException {
    Path page = folder.resolve("r.html");
    run("--dry-run --report", page).json();
    assertThat(data(Files.readString(page)).keySet())
        .contains("predicted")
        .doesNotContain("measured");
    run("--dry-run --metrics", folder.resolve("m")).fails(2, "--metrics needs a run");
  }

  @Test
  void noReportOrStoreReplacesAnInput() throws IOException {
    Path table = Files.writeString(folder.resolve("a.csv"), "2\n");
    Path link = Files.createSymbolicLink(folder.resolve("link"), table);
    for (String option : List.of("--report", "--trace", "--metrics", "--store-file")) {
      Invocation.run("cholesky --a", table, option, link).fails(2, "is an input");
      Invocation.run("expr y=x --in", CharBuffer.wrap("x=" + table), option, table)
          .fails(2, "is an input");
      run(option, folder.resolve("s.mpp"))
          .fails(2, option.equals("--store-file") ? "arena" : "is an input");
    }
    Path out = folder.resolve("l.npy");
    Invocation.run("cholesky --a", table, "--out", out, "--store-file", out)
        .fails(2, "named twice");
    assertThat(table).hasContent("2");
  }

  @Test
  void aPlaceThatCannotBeWrittenIsRefusedBeforeAnyFileChanges() throws IOException {
    Path page = Files.writeString(folder.resolve("r.html"), "earlier");
    run("--report", page, "--trace", folder.resolve("absent/t.json")).fails(2, "absent");
    run("--report", page, "--trace", folder.resolve("./r.html")).fails(2, "named twice");
    assertThat(page).hasContent("earlier");
  }

  @Test
  void manySuperstepsAreMergedAndNoTimeIsLost() throws IOException {
    int supersteps = 30_000;
    Files.writeString(folder.resolve("s.mpp"), STRATEGY + "superstep\n".repeat(supersteps - 2));
    Path page = folder.resolve("r.html");
    run("--dry-run --report", page).json();
    JsonObject data = data(Files.readString(page));
    List<Integer> starts =
        data.getAsJsonArray("starts").asList().stream().map(JsonElement::getAsInt).toList();
    assertThat(starts).hasSizeBetween(500, 4001).isSorted().startsWith(0).endsWith(supersteps);
    JsonObject predicted = data.getAsJsonObject("predicted");
    JsonArray lanes = predicted.getAsJsonArray("lanes");
    double[] drawn =
        lanes.asList().stream()
            .flatMap(lane -> lane.getAsJsonArray().asList().stream())
            .mapToDouble(JsonElement::getAsDouble)
            .toArray();
    double mean = sum(predicted.get("phases"));
    assertThat(DoubleStream.of(drawn).sum())
        .isCloseTo(1e9 * mean * lanes.size(), within((double) drawn.length));
  }

  private Invocation run(Object... options) {
    Stream<Object> fixed =
        Stream.of(
            "graph",
            folder.resolve("g.dot"),
            "--size-scale 64 --store arena --repeat 1 --strategy",
            folder.resolve("s.mpp"));
    return Invocation.run(Stream.concat(fixed, Stream.of(options)).toArray());
  }

  /** As a browser reads it: up to the first end of a script. */
  private static JsonObject data(String page) {
    String opening = "type=\"application/json\">";
    int start = page.indexOf(opening) + opening.length();
    return JsonParser.parseString(page.substring(start, page.indexOf("</script", start)))
        .getAsJsonObject();
  }

  private static Stream<JsonObject> objects(JsonElement array) {
    return array.getAsJsonArray().asList().stream().map(JsonElement::getAsJsonObject);
  }

  private static double sum(JsonElement array) {
    return array.getAsJsonArray().asList().stream().mapToDouble(JsonElement::getAsDouble).sum();
  }

  private static double sample(List<String> lines, String name) {
    String line = lines.stream().filter(l -> l.startsWith(name + " ")).findFirst().orElseThrow();
    return Double.parseDouble(line.substring(name.length()));
  }
}
