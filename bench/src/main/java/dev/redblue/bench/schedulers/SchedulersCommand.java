package dev.redblue.bench.schedulers;

import dev.redblue.cli.Subcommand;
import dev.redblue.cli.Units;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.io.GraphFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code redblue bench schedulers}. */
@Command(
    name = "schedulers",
    description = {
      "Compares the schedulers with a table of costs, each row in a fresh JVM.",
      "With no table: the paper's constructions, tile graphs, and the time for a million nodes."
    },
    footer = {"", "Example:", "  redblue bench schedulers peer-costs.tsv graphs --rows 1,20"})
public final class SchedulersCommand implements Subcommand {
  private static final int LARGE = 700;

  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "TABLE",
      description =
          "Tab-separated columns graph, k, r, g and L. auto runs against a column peer_best, with"
              + " sources loaded and sinks saved, and exact against a column optimum.")
  private @Nullable Path table;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "GRAPHS",
      description = "The folder of the table's graphs (default: graphs, beside the table).")
  private @Nullable Path graphs;

  @Option(
      names = "--rows",
      paramLabel = "FIRST,LAST",
      split = ",",
      hideParamSyntax = true,
      description = "Run only these rows of the table, counted from 1.")
  private List<Integer> rows = new ArrayList<>();

  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      description = "For each row (default: 5s, and 10s for exact).")
  private @Nullable Duration timeLimit;

  @Option(names = "--keep", paramLabel = "FOLDER", description = "Keep the strategies here.")
  private @Nullable Path keep;

  private record Result(int nodes, double ratio, double overBound, boolean proved) {}

  /** For the command line. */
  public SchedulersCommand() {}

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<Instance> instances = table == null ? List.of() : chosenRows(table);
    Path folder =
        keep == null ? Files.createTempDirectory("redblue-bench") : Files.createDirectories(keep);
    try {
      if (table == null) {
        new BuiltInCases(folder, spec.commandLine().getOut()).run(limit(false));
      } else {
        compare(instances, graphs == null ? table.resolveSibling("graphs") : graphs, folder);
      }
    } finally {
      if (keep == null) {
        try (Stream<Path> files = Files.walk(folder)) {
          for (Path file : files.toList().reversed()) {
            Files.delete(file);
          }
        }
      }
    }
    return OK;
  }

  private List<Instance> chosenRows(Path file) {
    List<Instance> chosen =
        Instance.readAll(file).stream()
            .filter(
                it -> rows.isEmpty() || (it.row() >= rows.getFirst() && it.row() <= rows.getLast()))
            .toList();
    if (chosen.isEmpty() || rows.size() > 2) {
      throw new InputException(
          file + " has no rows" + (rows.isEmpty() ? "" : " in the range " + rows));
    }
    return chosen;
  }

  private String limit(boolean exact) {
    Duration limit = timeLimit == null ? Duration.ofSeconds(exact ? 10 : 5) : timeLimit;
    return "--time-limit=" + limit.toMillis() + "ms";
  }

  private void compare(List<Instance> instances, Path graphFolder, Path folder)
      throws IOException, InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    String format = "%4s  %-42s %6s %3s %4s %9s %9s %6s %7s  %s%n";
    out.printf(
        format, "row", "graph", "nodes", "k", "r", "reference", "cost", "ratio", "seconds", "");
    List<Result> results = new ArrayList<>();
    for (Instance it : instances) {
      Path file = graphFolder.resolve(it.graph());
      int nodes = GraphFiles.read(file).nodes();
      List<String> options =
          it.isOptimum()
              ? List.of("--scheduler=exact", limit(true))
              : List.of("--sources=load", "--sinks=save", limit(false));
      Machine machine = it.machine();
      ColdRun run = ColdRun.of(file, machine, folder.resolve("row-" + it.row() + ".mpp"), options);
      double ratio = run.cost() / it.reference();
      results.add(new Result(nodes, ratio, run.cost() / run.bound(), run.optimal()));
      out.printf(
          format,
          it.row(),
          it.graph(),
          nodes,
          machine.shades(),
          machine.memory(),
          Units.number(it.reference()),
          Units.number(run.cost()),
          "%.3f".formatted(ratio),
          "%.1f".formatted(run.seconds()),
          run.optimal() ? "proved" : "");
    }
    out.println();
    summarise(out, "all rows", results);
    summarise(
        out,
        "above " + LARGE + " nodes",
        results.stream().filter(it -> it.nodes() > LARGE).toList());
  }

  private static void summarise(PrintWriter out, String label, List<Result> results) {
    if (!results.isEmpty()) {
      out.printf(
          "%s (%d): geometric mean %.3f, worst %.3f, %d above the reference, %d proved optimal;"
              + " %.2f times the lower bound%n",
          label,
          results.size(),
          Math.exp(results.stream().mapToDouble(it -> Math.log(it.ratio())).sum() / results.size()),
          results.stream().mapToDouble(Result::ratio).max().orElseThrow(),
          results.stream().filter(it -> it.ratio() > 1).count(),
          results.stream().filter(Result::proved).count(),
          Math.exp(
              results.stream().mapToDouble(it -> Math.log(it.overBound())).sum() / results.size()));
    }
  }
}
