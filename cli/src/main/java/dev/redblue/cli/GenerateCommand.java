package dev.redblue.cli;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.io.GraphFiles;
import dev.redblue.scheduler.support.CommonGraphs;
import dev.redblue.scheduler.support.PaperGraphs;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "generate",
    description = "Write a graph of the paper or of a usual family, with unit weights.",
    sortOptions = false,
    footer = {
      "",
      "Families, with their options and defaults:",
      GenerateCommand.FAMILIES,
      "Example:",
      "  redblue generate zipper --degree 8 --lead 4 --out zipper.hdag"
    })
final class GenerateCommand implements Subcommand {
  /** Both the help and the source of the defaults. */
  static final String FAMILIES =
      """
        tree           --degree 2 --depth 3
        zipper         --degree 4 --length 100 --lead 0
        greedy-trap-1  --degree 4 --length 100 --lead 4
        greedy-trap-2  --length 100
        io-chains      -k 2 --length 100
        subgroups      -k 2 --degree 4 --length 100
        towers         -k 1 --levels 3,5,4
        chain          --length 100
        butterfly      --size 16
        matmul         --size 8
        stencil        --size 16 --dimensions 1 --depth 8
        pyramid        --size 16
        layered        --size 16 --depth 8 --degree 3
      """;

  @Parameters(index = "0", paramLabel = "FAMILY", description = "One of the families below.")
  String family;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "GRAPH",
      description = "The file to write: .hdag or .txt, .dot or .gv, or .mtx.")
  Path out = Path.of("");

  @Option(names = "--seed", paramLabel = "N", description = "For layered and --shuffle.")
  long seed;

  @Option(names = "--shuffle", description = "Renumber the nodes at random.")
  boolean shuffle;

  @Mixin Output output;

  private final Map<String, int[]> given = new LinkedHashMap<>();

  @Option(names = "--size", paramLabel = "N", description = "The points, side or width.")
  void size(int value) {
    given.put("--size", new int[] {value});
  }

  @Option(names = "--length", paramLabel = "N", description = "The main chain's length, or m.")
  void length(int value) {
    given.put("--length", new int[] {value});
  }

  @Option(names = "--depth", paramLabel = "N", description = "The levels after the sources.")
  void depth(int value) {
    given.put("--depth", new int[] {value});
  }

  @Option(names = "--degree", paramLabel = "D", description = "The inputs of a node, or d.")
  void degree(int value) {
    given.put("--degree", new int[] {value});
  }

  @Option(
      names = "--lead",
      paramLabel = "N",
      description = "The chain before each node of a zipper's groups; 2g in the paper.")
  void lead(int value) {
    given.put("--lead", new int[] {value});
  }

  @Option(names = "--levels", paramLabel = "N", split = ",", description = "A tower's widths.")
  void levels(int... values) {
    given.put("--levels", values);
  }

  @Option(names = "--dimensions", paramLabel = "N", description = "The axes of a stencil.")
  void dimensions(int value) {
    given.put("--dimensions", new int[] {value});
  }

  @Option(names = "-k", paramLabel = "K", description = "The shades that the graph is made for.")
  void shades(int value) {
    given.put("-k", new int[] {value});
  }

  @Override
  public Integer call() {
    completeOptions();
    GraphFiles.Format format = GraphFiles.Format.of(out);
    output.willWrite(out);
    output.progress("generating");
    Graph graph = shuffle ? CommonGraphs.shuffled(generate(), seed) : generate();
    output.progress("writing " + out);
    GraphFiles.write(out, graph, format, output::note);
    output.print(
        new Summary()
            .graph(graph)
            .line("least r", Long.toString(graph.leastMemory()))
            .key("leastMemory", graph.leastMemory())
            .line("wrote", out.toString())
            .key("out", out.toString()));
    return OK;
  }

  private Graph generate() {
    return switch (family) {
      case "tree" -> PaperGraphs.tree(get("--degree"), get("--depth"));
      case "zipper" -> PaperGraphs.zipper(get("--degree"), get("--length"), get("--lead"));
      case "greedy-trap-1" ->
          PaperGraphs.firstGreedyTrap(get("--degree"), get("--length"), get("--lead"));
      case "greedy-trap-2" -> PaperGraphs.secondGreedyTrap(get("--length"));
      case "io-chains" -> PaperGraphs.ioChains(get("-k"), get("--length"));
      case "subgroups" -> PaperGraphs.subgroups(get("-k"), get("--degree"), get("--length"));
      case "towers" -> PaperGraphs.towers(get("-k"), all("--levels"));
      case "chain" -> CommonGraphs.chain(get("--length"));
      case "butterfly" -> CommonGraphs.butterfly(get("--size"));
      case "matmul" -> CommonGraphs.matrixProduct(get("--size"));
      case "stencil" -> CommonGraphs.stencil(get("--size"), get("--dimensions"), get("--depth"));
      case "pyramid" -> CommonGraphs.pyramid(get("--size"));
      default -> CommonGraphs.layered(get("--size"), get("--depth"), get("--degree"), seed);
    };
  }

  /** Fills in the family's defaults, and refuses what it has no use for. */
  private void completeOptions() {
    List<String> defaults =
        FAMILIES
            .lines()
            .map(line -> List.of(line.strip().split(" +", -1)))
            .filter(words -> words.getFirst().equals(family))
            .findFirst()
            .orElseThrow(() -> refusal("there is no family '" + family + "'"));
    given.forEach(
        (option, values) -> {
          int least = option.equals("--lead") || option.equals("--depth") ? 0 : 1;
          if (!defaults.contains(option)) {
            throw refusal(family + " takes no " + option);
          } else if (Arrays.stream(values).anyMatch(value -> value < least)) {
            throw new InputException(option + " must be at least " + least);
          }
        });
    for (int i = 1; i < defaults.size(); i += 2) {
      String[] values = defaults.get(i + 1).split(",", -1);
      given.putIfAbsent(defaults.get(i), Stream.of(values).mapToInt(Integer::parseInt).toArray());
    }
  }

  private static InputException refusal(String reason) {
    return new InputException(reason + ": see 'redblue generate --help'");
  }

  private int get(String option) {
    return all(option)[0];
  }

  private int[] all(String option) {
    return Objects.requireNonNull(given.get(option));
  }
}
