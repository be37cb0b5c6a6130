package dev.redblue.cli;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.io.GraphFiles;
import dev.redblue.scheduler.support.CommonGraphs;
import dev.redblue.scheduler.support.Construction;
import dev.redblue.scheduler.support.EdgeList;
import dev.redblue.scheduler.support.HardnessReductions;
import dev.redblue.scheduler.support.PaperGraphs;
import dev.redblue.scheduler.support.ShadeTradeOffs;
import dev.redblue.scheduler.support.UndirectedGraph;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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
        vertex-cover   --size 20 --common 6 --own 4 -g 2
        clique         --size 5 --edges 7 --clique 3 -g 1
        non-monotone   --degree 4 --length 100 -g 2
        io-rises       --length 20 -g 2
        io-falls       --degree 4 --length 20 -g 2
        chain          --length 100
        butterfly      --size 16
        matmul         --size 8
        lu             --size 8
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

  @Option(names = "--seed", paramLabel = "N", description = "For random graphs and --shuffle.")
  long seed;

  @Option(names = "--shuffle", description = "Renumber the nodes at random.")
  boolean shuffle;

  @Option(
      names = "--from",
      paramLabel = "EDGES",
      description = "For vertex-cover and clique: an undirected graph, with an edge on each line.")
  @Nullable Path from;

  @Mixin Output output;

  private final Map<String, int[]> given = new LinkedHashMap<>();

  @Option(names = "--size", paramLabel = "N", description = "The points, side, width or vertices.")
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

  @Option(names = "-g", paramLabel = "G", description = "The cost of a move that it is made for.")
  void g(int value) {
    given.put("-g", new int[] {value});
  }

  @Option(names = "--common", paramLabel = "B0", description = "The nodes that two groups share.")
  void common(int value) {
    given.put("--common", new int[] {value});
  }

  @Option(names = "--own", paramLabel = "B1", description = "The other nodes of a first group.")
  void own(int value) {
    given.put("--own", new int[] {value});
  }

  @Option(names = "--edges", paramLabel = "N", description = "The edges of a random graph.")
  void edges(int value) {
    given.put("--edges", new int[] {value});
  }

  @Option(names = "--clique", paramLabel = "Q", description = "The vertices of the clique.")
  void clique(int value) {
    given.put("--clique", new int[] {value});
  }

  @Override
  public Integer call() {
    completeOptions();
    GraphFiles.Format format = GraphFiles.Format.of(out);
    output.willWrite(out);
    output.progress("generating");
    Construction made = construct();
    Graph graph = shuffle ? CommonGraphs.shuffled(made.graph(), seed) : made.graph();
    output.progress("writing " + out);
    GraphFiles.write(out, graph, format, output::note);
    Summary summary =
        new Summary()
            .graph(graph)
            .line("least r", Long.toString(graph.leastMemory()))
            .key("leastMemory", graph.leastMemory());
    addClaims(summary, made.claims());
    output.print(summary.line("wrote", out.toString()).key("out", out.toString()));
    return OK;
  }

  private static void addClaims(Summary summary, List<Construction.Claim> claims) {
    List<Map<String, @Nullable Object>> machines = new ArrayList<>();
    for (Construction.Claim claim : claims) {
      Machine machine = claim.machine();
      Double optimum = claim.optimum().isPresent() ? claim.optimum().getAsDouble() : null;
      summary.line(
          "for k = " + machine.shades(),
          "r = %d, g = %s: optimum %s"
              .formatted(
                  machine.memory(),
                  Units.number(machine.g()),
                  (optimum == null ? "" : Units.number(optimum) + "; ") + claim.remark()));
      Map<String, @Nullable Object> keys = new LinkedHashMap<>();
      keys.put("k", machine.shades());
      keys.put("r", machine.memory());
      keys.put("g", machine.g());
      keys.put("optimum", optimum);
      machines.add(keys);
    }
    if (!machines.isEmpty()) {
      machines.getFirst().forEach(summary::key);
      summary.key("machines", machines);
    }
  }

  private Construction construct() {
    return switch (family) {
      case "vertex-cover" ->
          HardnessReductions.vertexCover(
              from == null ? UndirectedGraph.cubic(get("--size"), seed) : EdgeList.read(from),
              get("--common"),
              get("--own"),
              get("-g"));
      case "clique" ->
          HardnessReductions.clique(
              from == null
                  ? UndirectedGraph.random(get("--size"), get("--edges"), seed)
                  : EdgeList.read(from),
              get("--clique"),
              get("-g"));
      case "non-monotone" ->
          ShadeTradeOffs.nonMonotone(get("--degree"), get("--length"), get("-g"));
      case "io-rises" -> ShadeTradeOffs.risingIo(get("--length"), get("-g"));
      case "io-falls" -> ShadeTradeOffs.fallingIo(get("--degree"), get("--length"), get("-g"));
      default -> new Construction(generate(), List.of());
    };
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
      case "lu" -> CommonGraphs.lu(get("--size"));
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
    if (from != null && !family.equals("vertex-cover") && !family.equals("clique")) {
      throw refusal(family + " takes no --from");
    } else if (from != null && (given.containsKey("--size") || given.containsKey("--edges"))) {
      throw refusal("--from takes the place of --size and --edges");
    }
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
