package dev.redblue.cli.run;

import static dev.redblue.cli.Units.bytes;
import static dev.redblue.cli.Units.rounded;
import static dev.redblue.cli.Units.seconds;

import dev.redblue.cli.Output;
import dev.redblue.cli.Summary;
import dev.redblue.runtime.Calibration.Time;
import dev.redblue.runtime.Prediction;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What a calibration prints: a digest of the profile, which holds the rest. */
final class CalibrationTables {
  private final TextTable moves =
      new TextTable(
          "store",
          "shades",
          "value",
          "save in cache",
          "load in cache",
          "save beyond",
          "load beyond");
  private final TextTable kernels = new TextTable("workload", "kernel", "tile", "call", "GFLOP/s");
  private final TextTable workloads = new TextTable("workload", "g", "L", "predicted");
  private final Summary summary = new Summary();
  private final Map<String, List<Map<String, Object>>> keys = new LinkedHashMap<>();

  /** Takes the times of {@link dev.redblue.runtime.RedBlue#calibrate}. */
  void addMoves(List<Time> times) {
    Map<String, List<Time>> rows = new LinkedHashMap<>();
    for (Time time : times) {
      addKeys(
          "times", Map.of("what", time.what(), "seconds", time.seconds(), "spread", time.spread()));
      if (word(time, 0).equals("barrier") && field(time, "shades") > 1) {
        summary.line("barrier", spread(seconds(time.seconds()), time.spread()));
      } else if (word(time, 0).matches("save|load")) {
        String row = word(time, 1) + " " + field(time, "shades") + " " + field(time, "bytes");
        rows.computeIfAbsent(row, _ -> new ArrayList<>()).add(time);
      }
    }
    rows.values().forEach(this::addMove);
  }

  private void addMove(List<Time> row) {
    row.sort(Comparator.comparingLong(time -> field(time, "among")));
    List<Time> saves = row.stream().filter(time -> word(time, 0).equals("save")).toList();
    List<Time> loads = row.stream().filter(time -> word(time, 0).equals("load")).toList();
    Time any = row.getFirst();
    moves.add(
        word(any, 1),
        field(any, "shades"),
        bytes(field(any, "bytes")),
        seconds(saves.getFirst().seconds()),
        seconds(loads.getFirst().seconds()),
        seconds(saves.getLast().seconds()),
        seconds(loads.getLast().seconds()));
  }

  /** Takes what was timed for one tile size, and keeps the largest call of each kernel. */
  void addKernels(String workload, int tile, List<Time> times) {
    Map<String, Time> largest =
        times.stream()
            .filter(time -> word(time, 0).equals("kernel"))
            .filter(time -> field(time, "among") == field(time, "bytes"))
            .collect(
                Collectors.toMap(
                    time -> word(time, 1),
                    time -> time,
                    (a, b) -> field(a, "work") >= field(b, "work") ? a : b,
                    TreeMap::new));
    largest.forEach(
        (kernel, time) -> {
          double rate = (double) field(time, "work") / time.seconds() / 1e9;
          kernels.add(
              workload,
              kernel,
              tile,
              spread(seconds(time.seconds()), time.spread()),
              rounded(rate, 3));
          addKeys(
              "kernels",
              Map.of(
                  "workload",
                  workload,
                  "kernel",
                  kernel,
                  "tile",
                  tile,
                  "seconds",
                  time.seconds(),
                  "spread",
                  time.spread()));
        });
  }

  void addWorkload(String workload, Prediction prediction) {
    workloads.add(
        workload,
        spread(rounded(prediction.g(), 3), prediction.spreadOfG()),
        spread(rounded(prediction.latency(), 3), prediction.spreadOfLatency()),
        seconds(prediction.seconds()));
    addKeys(
        "workloads",
        Map.of(
            "workload", workload,
            "g", prediction.g(),
            "spreadOfG", prediction.spreadOfG(),
            "L", prediction.latency(),
            "spreadOfL", prediction.spreadOfLatency(),
            "predictedSeconds", prediction.seconds()));
  }

  void print(Output output, Path profile, double took, boolean underLoad, List<String> skipped) {
    if (!output.json()) {
      kernels.groupByFirst(2);
      for (TextTable table : List.of(moves, kernels, workloads)) {
        output.out().println(table);
      }
    }
    List.of("times", "kernels", "workloads")
        .forEach(name -> summary.key(name, keys.getOrDefault(name, List.of())));
    output.print(
        summary
            .line("took", seconds(took) + (underLoad ? ", under load" : ""))
            .line("wrote", profile.toString())
            .key("seconds", took)
            .key("underLoad", underLoad)
            .key("skipped", skipped)
            .key("profile", profile.toString()));
  }

  private void addKeys(String list, Map<String, Object> entry) {
    keys.computeIfAbsent(list, _ -> new ArrayList<>()).add(new TreeMap<>(entry));
  }

  private static String spread(String figure, double share) {
    return "%s +-%.0f%%".formatted(figure, 100 * share);
  }

  private static String word(Time time, int index) {
    return time.what().split(" ", -1)[index];
  }

  private static long field(Time time, String name) {
    Matcher field = Pattern.compile(" " + name + "=(\\d+)").matcher(time.what());
    return field.find() ? Long.parseLong(field.group(1)) : 0;
  }
}
