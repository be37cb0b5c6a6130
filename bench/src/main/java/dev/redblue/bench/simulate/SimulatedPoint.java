package dev.redblue.bench.simulate;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.redblue.cli.Main;
import dev.redblue.cli.Subcommand;
import dev.redblue.runtime.RunException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One dry run for a simulated machine.
 *
 * @param shades those of all processes
 * @param seconds the predicted time from end to end, or NaN if it was refused
 */
record SimulatedPoint(
    int shades,
    int processes,
    long fastMemory,
    double seconds,
    @Nullable String workload,
    @Nullable String refusal) {
  static SimulatedPoint of(
      List<String> workload, String machine, int shades, int processes, long fastMemory) {
    List<String> arguments = new ArrayList<>(List.of("run"));
    arguments.addAll(workload);
    arguments.addAll(
        List.of(
            "--dry-run",
            "--json",
            "--machine=" + machine + ",processes=" + processes,
            "--shades=" + shades / processes,
            "--fast-memory=" + fastMemory));
    StringWriter out = new StringWriter();
    int status =
        Main.execute(
            new PrintWriter(out),
            new PrintWriter(Writer.nullWriter()),
            arguments.toArray(String[]::new));
    JsonObject result = JsonParser.parseString(out.toString()).getAsJsonObject();
    if (status == Subcommand.OK) {
      return new SimulatedPoint(
          shades,
          processes,
          fastMemory,
          result.get("predictedEndToEndSeconds").getAsDouble(),
          result.get("workload").getAsString(),
          null);
    } else if (status != Subcommand.UNUSABLE) {
      throw new RunException(RunException.Reason.FAILED, result.get("error").getAsString(), null);
    }
    return new SimulatedPoint(
        shades, processes, fastMemory, Double.NaN, null, result.get("error").getAsString());
  }

  Map<String, @Nullable Object> fields() {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("shades", shades);
    fields.put("processes", processes);
    fields.put("fastMemoryBytes", fastMemory);
    fields.put("predictedEndToEndSeconds", refusal == null ? seconds : null);
    fields.put("refusal", refusal);
    return fields;
  }
}
