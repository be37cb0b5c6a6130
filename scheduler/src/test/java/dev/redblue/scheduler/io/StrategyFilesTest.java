package dev.redblue.scheduler.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the texts a tilde ends a line. */
class StrategyFilesTest {
  private static final String HEADER = "mpp-strategy 1~processors 2~memory 3~g 4~";

  @TempDir Path folder;
  private final Graph graph = join();

  private static Graph join() {
    Graph.Builder builder = Graph.builder();
    IntStream.range(0, 3).forEach(_ -> builder.addNode());
    return builder.addEdge(0, 2).addEdge(1, 2).build();
  }

  @Test
  void readsTheFormat() throws IOException {
    Path file =
        file(
            HEADER
                + "Latency 1/2~superstep~0 compute 0~1 COMPUTE 1~1 save 1~0 load 1 # after~~"
                + "superstep~0\tcompute 2~0 delete 0 1");
    assertThat(Checker.check(graph, StrategyFiles.read(file, graph)).total()).isEqualTo(11);
  }

  @Test
  void writtenStrategiesReadBack() {
    SplittableRandom random = new SplittableRandom(1);
    Machine machine = new Machine(3, 1L << 40, 1.0 / 3, 1e-9);
    Rules rules = Rules.WORKLOAD.with(Rules.Sending.DIRECT).with(Rules.Recompute.NEVER);
    Strategy.Builder builder = Strategy.builder(machine, rules);
    for (int superstep = 0; superstep < 20; superstep++) {
      builder.superstep();
      for (int run = 0; run < superstep % 5; run++) {
        Move move = Move.values()[random.nextInt(Move.values().length)];
        int shade = random.nextInt(3);
        for (int i = random.nextInt(80); i > 0; i--) {
          builder.add(
              shade, move, i, move == Move.SEND || move == Move.RECEIVE ? random.nextInt(3) : 0);
        }
      }
    }
    Strategy written = builder.build();
    Path file = folder.resolve("s.mpp");
    StrategyFiles.write(file, graph, written, Map.of("made-by", "a test"));
    StrategyFiles.Contents read = StrategyFiles.readContents(file, graph);
    assertThat(read.extras()).isEqualTo(Map.of("made-by", "a test"));
    assertThat(read.strategy()).usingRecursiveComparison().isEqualTo(written);
    assertThatThrownBy(() -> StrategyFiles.read(file, Graph.builder().build()))
        .hasMessageContaining("another graph");
  }

  @Test
  void extrasCannotChangeTheFormat() {
    Strategy empty = Strategy.builder(new Machine(1, 1, 1, 0), Rules.PAPER).build();
    for (Map<String, String> extras : List.of(Map.of("memory", "9"), Map.of("note", "a\ng 0"))) {
      assertThatThrownBy(() -> StrategyFiles.write(folder.resolve("s"), graph, empty, extras))
          .isInstanceOf(InputException.class);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "3 4 5 | 1 | starts with 'mpp-strategy 1'",
        "mpp-strategy 2 | 1 | newer",
        "mpp-strategy 1~processors 1025 | 2 | at most 1024",
        "mpp-strategy 1~processors 1~g 1~superstep | 4 | 'memory'",
        HEADER + "g 5 | 5 | twice",
        HEADER + "latency 0,5 | 5 | decimal point",
        HEADER + "latency 1/0 | 5 | must be from 0",
        HEADER + "source load | 5 | did you mean 'sources'",
        HEADER + "L 5 | 5 | did you mean 'latency'",
        HEADER + "sinks all | 5 | any, save",
        HEADER + "0 compute 0 | 5 | before the first",
        HEADER + "superstep~2 compute 0 | 6 | at most 1",
        HEADER + "superstep~0 fetch 0 | 6 | not 'fetch'",
        HEADER + "superstep~0 send 1 | 6 | ends before a node"
      })
  void refuses(String text, int line, String cause) throws IOException {
    Path file = file(text);
    assertThatThrownBy(() -> StrategyFiles.read(file, graph))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file + ", line " + line + ": ")
        .hasMessageContaining(cause);
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("s.mpp"), text.replace('~', '\n'));
  }
}
