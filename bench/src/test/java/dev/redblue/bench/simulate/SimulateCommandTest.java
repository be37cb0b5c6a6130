package dev.redblue.bench.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.redblue.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulateCommandTest {
  private static List<JsonObject> points(String options) {
    StringWriter out = new StringWriter();
    String[] command = ("simulate matmul --json " + options).split(" ", -1);
    assertThat(Main.execute(new PrintWriter(out), new PrintWriter(out), command))
        .as(out.toString())
        .isZero();
    return JsonParser.parseString(out.toString())
        .getAsJsonObject()
        .getAsJsonArray("points")
        .asList()
        .stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  @Test
  void moreShadesTakeMoreProcessesAndShareTheWork(@TempDir Path folder) {
    Path plot = folder.resolve("time.svg");
    List<JsonObject> points =
        points(
            "--size 1500 -k 1,4,16 --fast-memory 1MiB --machine cores=4,gflops=1,network-g=1 --plot"
                + " "
                + plot);

    assertThat(points)
        .extracting(point -> point.get("processes").getAsInt())
        .containsExactly(1, 1, 4);
    for (JsonObject point : points) {
      double even = 2 * Math.pow(1500, 3) / 1e9 / point.get("shades").getAsInt();
      assertThat(point.get("predictedEndToEndSeconds").getAsDouble()).isBetween(even, 1.5 * even);
    }
    assertThat(plot).content().contains("A simulation", "r = 1 MiB");
  }

  @Test
  void statedProcessesAreRefused() {
    StringWriter out = new StringWriter();
    String[] command = "simulate matmul --size 48 --machine cores=2,processes=2".split(" ", -1);
    assertThat(Main.execute(new PrintWriter(out), new PrintWriter(out), command)).isEqualTo(2);
    assertThat(out.toString()).contains("the processes follow from -k");
  }

  @Test
  void aRefusedPointLeavesTheOthers() {
    List<JsonObject> points = points("--size 48 -k 1 --fast-memory 64,1MiB");

    assertThat(points.getFirst().get("refusal").getAsString()).contains("too small");
    assertThat(points.getLast().get("predictedEndToEndSeconds").getAsDouble()).isPositive();
  }
}
