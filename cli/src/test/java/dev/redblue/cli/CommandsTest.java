package dev.redblue.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class CommandsTest {
  private static final String VEE = "digraph { 0; 1; 2; 0 -> 2; 1 -> 2 }";

  @TempDir Path folder;

  @Test
  void everyCommandHasHelpWithAnExample() {
    assertThat(commands(Main.commandLine()))
        .hasSizeGreaterThan(10)
        .allSatisfy(
            command -> {
              String name = command.getCommandSpec().qualifiedName();
              Invocation help = Invocation.of((name + " --help").substring("redblue ".length()));
              assertThat(help.status()).isZero();
              assertThat(help.out()).contains("Example").contains(name);
            });
  }

  private static Stream<CommandLine> commands(CommandLine line) {
    return Stream.concat(
        Stream.of(line), line.getSubcommands().values().stream().flatMap(CommandsTest::commands));
  }

  @Test
  void completionKnowsTheWorkloadsAndTheirOptions() {
    assertThat(Invocation.of("completion").out())
        .contains("trisolve", "--fast-memory", "--weights");
  }

  @Test
  void infoSurvivesConversion() {
    Path converted = folder.resolve("pipeline.hdag");
    Invocation.of("convert --json", Samples.ROOT.resolve("config/pipeline.dot"), converted).json();
    JsonObject info = Invocation.of("info --json", converted).json();
    assertThat(Stream.of("nodes", "edges", "depth", "maxInDegree", "leastMemory", "totalWork"))
        .map(key -> info.get(key).getAsInt())
        .containsExactly(9, 10, 4, 2, 6, 97);
  }

  @Test
  void checkGivesTheCostOrTheBrokenRule() throws IOException {
    Path graph = Files.writeString(folder.resolve("vee.dot"), VEE);
    Path valid = Samples.of("strategy/memory.mpp");
    assertThat(Invocation.of("check --json", graph, valid).json().get("cost").getAsDouble())
        .isEqualTo(3);
    String text = Files.readString(valid).replace("1 save 1\n", "");
    Path broken = Files.writeString(folder.resolve("broken.mpp"), text);
    Invocation.of("check", graph, broken).fails(Subcommand.FAILED, "superstep 0");
    Invocation.run("graph", graph, "--strategy", broken).fails(Subcommand.FAILED, "superstep 0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          run | name a workload
          run matmal --size 8 | matmul
          run matmul | give either --size
          run matmul --size 0 | sides from 1
          run matmul --size 2^29 | the data needs
          run matmul --size 8 --repeat 0 | --repeat goes from 1
          run matmul --size 8 -k 0 | k must be from 1
          run matmul --size 8 --tile 0 | --tile must be at least 1
          run matmul --size 8 --fast-memory much | is not a size
          run matmul --size 8 --scheduler best | there is no scheduler
          run matmul --size 8 --resume | needs --store-file
          run matmul --size 8 --store arena --store-file s | leave out --store arena
          run matmul --size 8 --out c.xlsx | a data file ends in
          run fft --in no-such.npy | no-such.npy
          info no-such.dot | no-such.dot
          """)
  void refusesWhatCannotBeUsed(String command, String message) {
    Invocation.of(command).fails(Subcommand.UNUSABLE, message);
  }
}
