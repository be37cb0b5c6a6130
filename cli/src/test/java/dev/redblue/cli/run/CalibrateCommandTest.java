package dev.redblue.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.redblue.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrateCommandTest {
  @TempDir Path folder;

  private JsonObject json(String command) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words =
        Stream.concat(
                Stream.of(command.split(" ", -1)),
                Stream.of("--json", "--profile", folder.resolve("profile").toString()))
            .toArray(String[]::new);
    assertThat(Main.execute(new PrintWriter(out), new PrintWriter(err), words))
        .as(err.toString())
        .isZero();
    return JsonParser.parseString(out.toString()).getAsJsonObject();
  }

  @Test
  void itReplacesTheProfileWithWhatItPrintsAndNamesWhatItLeft() throws IOException {
    json("run matmul --size 8 -k 1 --dry-run");
    assertThat(folder.resolve("profile")).content().contains(" kernel ");

    JsonObject result = json("calibrate --time-limit 0s");

    List<String> lines = Files.readAllLines(folder.resolve("profile"));
    assertThat(lines).noneMatch(line -> line.contains(" kernel "));
    assertThat(result.getAsJsonArray("skipped").toString())
        .contains("some moves", "product of 1024");
    assertThat(result.getAsJsonArray("times")).hasSizeGreaterThan(10);
    for (JsonElement each : result.getAsJsonArray("times")) {
      JsonObject time = each.getAsJsonObject();
      String line =
          lines.stream()
              .filter(one -> one.endsWith(" " + time.get("what").getAsString()))
              .findFirst()
              .orElseThrow();
      assertThat(Double.parseDouble(line.split(" ", -1)[1]))
          .isCloseTo(1e9 * time.get("seconds").getAsDouble(), within(0.01));
    }
  }

  @Test
  void statedMachineIsSimulatedByThePapersCostAndNothingIsMeasured() {
    String machine = "--machine cores=8,gflops=10,g=50,L=1000";
    StringWriter out = new StringWriter();
    Main.execute(
        new PrintWriter(out),
        new PrintWriter(out),
        ("run cholesky --size 900 -k 8 --dry-run --json " + machine).split(" ", -1));
    JsonObject result = JsonParser.parseString(out.toString()).getAsJsonObject();
    assertThat(result.get("simulation").getAsBoolean()).isTrue();
    assertThat(result.get("g").getAsDouble()).isEqualTo(50);
    assertThat(result.get("predictedSeconds").getAsDouble())
        .isCloseTo(result.get("cost").getAsDouble() / 10e9, within(1e-5));
  }

  @Test
  void anotherMachinesProfileIsSimulatedAndLeftAsItIs() throws IOException {
    String text =
        """
        redblue-profile 1
        CPU Another
        CPU-set 0,1,2,3,4
        JDK 25
        quiet 7000.00 0.010 barrier shades=5\
        """;
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(UTF_8));
    text += "\nchecksum " + Long.toHexString(crc.getValue());
    Files.writeString(folder.resolve("profile"), text);

    JsonObject result = json("run matmul --size 1200 --dry-run");

    assertThat(result.get("k").getAsInt()).isEqualTo(5);
    assertThat(result.get("L").getAsDouble() * result.get("secondsPerWork").getAsDouble())
        .isCloseTo(7e-6, withinPercentage(1));
    assertThat(folder.resolve("profile")).hasContent(text);
  }
}
