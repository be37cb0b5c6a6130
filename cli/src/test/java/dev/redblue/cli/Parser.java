package dev.redblue.cli;

import static dev.redblue.array.ElementType.FLOAT32;
import static dev.redblue.array.ElementType.FLOAT64;

import dev.redblue.cli.data.CsvOptions;
import dev.redblue.cli.data.DataFiles;
import dev.redblue.cli.data.Storage;
import dev.redblue.cli.internal.expr.Operand;
import dev.redblue.cli.internal.expr.Script;
import dev.redblue.cli.internal.expr.Source;
import dev.redblue.cli.internal.expr.TestOperand;
import dev.redblue.cli.run.RunConfiguration;
import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.InvalidStrategyException;
import dev.redblue.scheduler.io.GraphFiles;
import dev.redblue.scheduler.io.StrategyFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * The fuzz target of each parser, whose seeds are the folder of its name under samples/. The only
 * failure allowed is a refusal that names the file.
 */
public enum Parser {
  HYPERDAG,
  DOT,
  MATRIX_MARKET,
  STRATEGY,
  NPY,
  NPZ,
  CSV,
  TOML,
  EXPR;

  private static final long HEAP = 1 << 24;

  private static Parser fuzzed;
  private static Path fuzzedFile;

  /** Called by Jazzer with the parser's name and a scratch file. */
  public static void fuzzerInitialize(String[] args) {
    fuzzed = valueOf(args[0].toUpperCase(Locale.ROOT));
    fuzzedFile = Path.of(args[1]);
  }

  /** Called by Jazzer. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    fuzzed.accepts(Files.write(fuzzedFile, input));
  }

  boolean accepts(Path file) {
    boolean accepted = false;
    for (Consumer<Path> reader : readers()) {
      try {
        reader.accept(file);
        accepted = true;
      } catch (InputException e) {
        if (!e.getMessage().startsWith(file.toString())) {
          throw new AssertionError("the refusal does not name the file", e);
        }
      }
    }
    return accepted;
  }

  private List<Consumer<Path>> readers() {
    return switch (this) {
      case HYPERDAG, DOT -> List.of(GraphFiles::read);
      case MATRIX_MARKET -> List.of(GraphFiles::read, Parser::triangle, Parser::data);
      case STRATEGY -> List.of(Parser::strategy);
      case NPY -> List.of(Parser::data);
      case NPZ -> List.of(Parser::data, Parser::triangle, file -> data(Path.of(file + ":a")));
      case CSV -> List.of(Parser::data, file -> data(Path.of(file + ":2-,mass")));
      case TOML -> List.of(file -> RunConfiguration.expand("run", "--config", file.toString()));
      case EXPR -> List.of(Parser::program);
    };
  }

  private static void program(Path file) {
    List<Operand> operands =
        List.of(TestOperand.random("X", FLOAT32, 100, 64), TestOperand.random("y", FLOAT64, 100));
    new Script(Source.read(file), operands, List.of("")).flops();
  }

  private static void data(Path file) {
    DataFiles.read(file, Storage.heap(HEAP), new CsvOptions(), _ -> {});
  }

  private static void triangle(Path file) {
    DataFiles.readTriangle(file, Storage.heap(HEAP), new CsvOptions(), _ -> {}).trisolve(1);
  }

  private static void strategy(Path file) {
    Graph.Builder builder = Graph.builder();
    int first = builder.addNode();
    int second = builder.addNode();
    int sum = builder.addNode();
    Graph graph = builder.addEdge(first, sum).addEdge(second, sum).build();
    try {
      Checker.check(graph, StrategyFiles.read(file, graph));
    } catch (InvalidStrategyException _) {
      // A strategy may be well formed and still break a rule.
    }
  }
}
