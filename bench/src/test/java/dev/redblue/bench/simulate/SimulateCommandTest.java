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
  @Test
  void moreShadesTakeMoreProcessesAndTooLittleMemoryIsRefused(@TempDir Path folder) {
    Path plot = folder.resolve("time.svg");
    StringWriter out = new StringWriter();
    String command =
        "simulate matmul --size 1500 -k 1,4,16 --fast-memory 64,1MiB --machine"
            + " cores=4,gflops=1,network-g=1 --json --plot "
            + plot;

    assertThat(Main.execute(new PrintWriter(out), new PrintWriter(out), command.split(" ", -1)))
        .as(out.toString())
        .isZero();

    List<JsonObject> points =
        JsonParser.parseString(out.toString())
            .getAsJsonObject()
            .getAsJsonArray("points")
            .asList()
            .stream()
            .map(JsonElement::getAsJsonObject)
            .toList();
    assertThat(points.getFirst().get("refusal").getAsString()).contains("too");
    assertThat(points.getLast().get("processes").getAsInt()).isEqualTo(4);
    for (int row = 0; row < 3; row++) {
      double even = 2 * Math.pow(1500, 3) / 1e9 / points.get(2 * row + 1).get("shades").getAsInt();
      assertThat(points.get(2 * row + 1).get("predictedEndToEndSeconds").getAsDouble())
          .isBetween(even, 1.5 * even);
    }
    assertThat(plot).content().contains("A simulation", "r = 1 MiB");
  }
}
