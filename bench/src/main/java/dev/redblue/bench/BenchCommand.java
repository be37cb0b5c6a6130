package dev.redblue.bench;

import dev.redblue.bench.disk.DiskCommand;
import dev.redblue.bench.schedulers.SchedulersCommand;
import dev.redblue.cli.Subcommand;
import dev.redblue.cli.Units;
import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code redblue bench}. */
@Command(
    name = "bench",
    subcommands = {
      ClusterCommand.class,
      DiskCommand.class,
      SchedulersCommand.class,
      StartCommand.class,
      SweepCommand.class
    },
    description = "Runs RedBlue and its peers in turn under JMH, and prints the ratios.",
    footer = {"", "Example:", "  redblue bench matmul cholesky --rounds 9"})
public final class BenchCommand implements Subcommand {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "ROW", description = "The rows to run (default: all; see --list).")
  private List<String> names = new ArrayList<>();

  @Option(names = "--list", description = "List the rows and run nothing.")
  private boolean list;

  @Option(
      names = "--size",
      paramLabel = "N",
      split = ",",
      description = "Run only the cases of these sizes (see --list).")
  private List<Integer> sizes = new ArrayList<>();

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Timed turns for each contender (default: ${DEFAULT-VALUE}).")
  private int rounds = 5;

  @Option(
      names = "--markdown",
      description = "Print Markdown that ends with a table of the ratios.")
  private boolean markdown;

  @Option(names = "--verbose", description = "Show JMH's own log.")
  private boolean verbose;

  /** For the command line. */
  public BenchCommand() {}

  @Override
  public Integer call() throws IOException {
    if (rounds < 1 || rounds > 1000) {
      throw new InputException("--rounds must be from 1 to 1000, not " + rounds);
    }
    List<Row> rows = names.isEmpty() ? Rows.all() : names.stream().map(Rows::named).toList();
    PrintWriter out = spec.commandLine().getOut();
    if (list) {
      for (Row row : rows) {
        List<Integer> own = row.cases().stream().map(Row.Case::size).distinct().toList();
        out.printf("%-18s %s; sizes %s%n", row.name(), row.title(), own);
      }
      return OK;
    }
    rows = rows.stream().filter(row -> !casesOf(row).isEmpty()).toList();
    if (rows.isEmpty()) {
      throw new InputException("no row has a case of size " + sizes + ": see --list");
    }
    if (markdown) {
      out.println("```");
    }
    out.printf(
        "%s, Java %s. Times are medians of %s; a ratio is the peer's time over"
            + " ours,%nas the median of the rounds and their range.%n%n",
        Units.count(Match.THREADS, "thread"), Runtime.version(), Units.count(rounds, "round"));
    boolean complete = true;
    RatioTable table = new RatioTable();
    for (Row row : rows) {
      List<Outcome> outcomes = run(row, new RowReport(row, out));
      complete &= outcomes.size() == casesOf(row).size();
      table.add(row, outcomes);
    }
    if (markdown) {
      out.printf("```%n%n%s", table.markdown());
    }
    return complete ? OK : FAILED;
  }

  private List<Row.Case> casesOf(Row row) {
    return row.cases().stream().filter(c -> sizes.isEmpty() || sizes.contains(c.size())).toList();
  }

  /** A case that fails is reported, and the others still run. */
  private List<Outcome> run(Row row, RowReport report) throws IOException {
    MatchRunner runner = new MatchRunner(rounds, Duration.ofMillis(250), verbose);
    List<Outcome> outcomes = new ArrayList<>();
    report.heading();
    for (Row.Case measured : casesOf(row)) {
      try {
        outcomes.add(runner.run(row, measured));
        report.outcome(outcomes.getLast());
      } catch (RunnerException e) {
        spec.commandLine()
            .getErr()
            .printf(
                "%s, %s, failed: %s (--verbose shows more)%n",
                row.name(), measured.label(), Forks.reason(e));
      }
    }
    report.conclusion(outcomes);
    return outcomes;
  }
}
