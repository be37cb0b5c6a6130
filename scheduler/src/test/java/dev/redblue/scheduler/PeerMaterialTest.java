package dev.redblue.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.redblue.scheduler.io.GraphFiles;
import dev.redblue.scheduler.io.StrategyFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Costs that others have found. Skipped where their files are not beside the project. */
class PeerMaterialTest {
  private static final Path SHARED = Path.of(System.getProperty("redblue.root"), "../shared");

  @BeforeAll
  static void requireTheFiles() {
    assumeTrue(Files.exists(SHARED.resolve("referee.py")));
  }

  @Test
  void strategiesOfOneStopParallelHaveTheirStatedCost() throws IOException {
    try (Stream<Path> listing = Files.list(SHARED.resolve("strategies"))) {
      List<Path> files = listing.toList();
      assertThat(files).isNotEmpty();
      for (Path file : files) {
        Matcher comment =
            Pattern.compile("for (\\S+);.* cost as (\\d+)").matcher(Files.readString(file));
        assertThat(comment.find()).isTrue();
        Graph graph = GraphFiles.read(SHARED.resolve(comment.group(1)));
        assertThat(Checker.check(graph, StrategyFiles.read(file, graph)).total())
            .isEqualTo(Double.parseDouble(comment.group(2)));
      }
    }
  }

  @Test
  void exactProvesTheKnownOptima() throws IOException {
    List<String> lines = Files.readAllLines(SHARED.resolve("optimum-costs.tsv"));
    for (String line : lines.subList(1, lines.size())) {
      String[] row = line.split("\t", -1);
      Graph graph = GraphFiles.read(SHARED.resolve("graphs").resolve(row[0]));
      Machine machine =
          new Machine(
              Integer.parseInt(row[1]), Long.parseLong(row[2]), Double.parseDouble(row[3]), 0);
      Problem problem = new Problem(graph, machine, Rules.PAPER);
      Solution solution = Schedulers.solve("exact", problem, SearchOptions.DEFAULT);
      assertThat(solution.cost().total()).as(line).isEqualTo(Double.parseDouble(row[4]));
      assertThat(solution.optimal()).as(line).isTrue();
    }
  }

  @Test
  void theRefereeGivesOurStrategiesOurCost(@TempDir Path folder) throws Exception {
    Path graphFile = folder.resolve("graph.hdag");
    Path strategyFile = folder.resolve("strategy.mpp");
    for (int seed = 0; seed < 15; seed++) {
      Problem drawn = RandomProblems.of(seed, 40, 4);
      GraphFiles.write(graphFile, drawn.graph());
      Graph graph = GraphFiles.read(graphFile);
      Problem problem =
          new Problem(graph, drawn.machine(), drawn.rules().with(Rules.Sending.MEMORY));
      String name = List.of("auto", "greedy", "auto", "baseline").get(seed % 4);
      Solution solution = Schedulers.solve(name, problem, SearchOptions.DEFAULT.withSteps(3000));
      StrategyFiles.write(strategyFile, graph, solution.strategy());
      String verdict = referee(graphFile, strategyFile);
      assertThat(verdict).startsWith("valid, cost ");
      assertThat(Double.parseDouble(verdict.substring("valid, cost ".length())))
          .isEqualTo(solution.cost().total());
    }
  }

  private static String referee(Path graph, Path strategy) {
    List<String> command =
        List.of("python3", SHARED + "/referee.py", graph.toString(), strategy.toString());
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      return abort("python3 does not run: " + e.getMessage());
    }
  }
}
