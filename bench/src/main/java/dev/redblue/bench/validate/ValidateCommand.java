package dev.redblue.bench.validate;

import dev.redblue.cli.Json;
import dev.redblue.cli.Output;
import dev.redblue.cli.Subcommand;
import dev.redblue.cli.Units;
import dev.redblue.cli.run.RuntimeOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.support.Host;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.WholeFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code redblue validate}. */
@Command(
    name = "validate",
    description = "Predict many configurations, run them under JMH, and compare.",
    sortOptions = false,
    footer = {
      "",
      "Example:",
      "  redblue validate --quick --csv sweep.csv --report sweep.html",
      "  redblue validate zipper matmul/chronicle"
    })
public final class ValidateCommand implements Subcommand {
  private static final int PASSES = 3;

  @Parameters(
      paramLabel = "NAME",
      description =
          "Run only the configurations whose names contain this, or each of its parts between"
              + " slashes (default: all).")
  List<String> names = new ArrayList<>();

  @Option(names = "--list", description = "List the configurations and run nothing.")
  boolean list;

  @Option(names = "--quick", description = "One pass in place of three: about two minutes.")
  boolean quick;

  @Option(names = "--csv", paramLabel = "FILE", description = "Write a row for each configuration.")
  @Nullable Path csv;

  @Option(names = "--report", paramLabel = "R.html", description = "Write a page of the results.")
  @Nullable Path report;

  @Option(names = "--verbose", description = "Show JMH's own log.")
  boolean verbose;

  @Mixin RuntimeOptions machine = new RuntimeOptions();
  @Mixin Output output = new Output();

  /** For the command line. */
  public ValidateCommand() {}

  @Override
  public Integer call() throws IOException {
    if (verbose && output.json()) {
      throw new InputException("--verbose cannot share standard output with --json");
    }
    Exchange.Order order = order();
    if (list) {
      List<String> all = order.configurations().stream().map(Configuration::name).toList();
      output.out().println(output.json() ? Json.of(Map.of("names", all)) : String.join("\n", all));
      return OK;
    }
    output.willWrite(csv);
    output.willWrite(report);
    SweepRunner runner = new SweepRunner(order, verbose);
    int passes = quick ? 1 : PASSES;
    List<Result> results = runner.run(passes, output::progress);
    runner
        .failures()
        .forEach((family, why) -> output.note(family + " failed (--verbose shows more): " + why));
    if (!results.isEmpty()) {
      publish(new Findings(results, method(results, passes)));
    }
    return runner.failures().isEmpty() ? OK : FAILED;
  }

  private Exchange.Order order() {
    try (RedBlue runtime = RedBlue.open(machine.settings(Store.ARENA, output))) {
      // Reading the profile here tells the user if it is damaged or foreign; a fork would not.
      runtime.calibration();
      int shades = Math.max(2, runtime.shades());
      List<Configuration> all = new ParameterSweep(shades).configurations();
      return new Exchange.Order(shades, machine.profile().toString(), machine.pins(), select(all));
    }
  }

  private List<Configuration> select(List<Configuration> all) {
    for (String name : names) {
      if (all.stream().noneMatch(configuration -> matches(configuration, name))) {
        throw new InputException(
            "no configuration matches " + Messages.quote(name) + ": see 'redblue validate --list'");
      }
    }
    return all.stream()
        .filter(each -> names.isEmpty() || names.stream().anyMatch(name -> matches(each, name)))
        .toList();
  }

  private static boolean matches(Configuration configuration, String name) {
    return Arrays.stream(name.toLowerCase(Locale.ROOT).split("/", -1))
        .allMatch(configuration.name()::contains);
  }

  private void publish(Findings findings) {
    if (output.json()) {
      output.out().println(Json.of(findings.fields()));
    } else {
      findings.tables().forEach(table -> output.out().printf("%n%s%n", table.text()));
    }
    if (csv != null) {
      WholeFile.writeText(csv, findings::writeCsv);
    }
    if (report != null) {
      WholeFile.writeText(report, findings::writePage);
    }
  }

  private static String method(List<Result> results, int passes) {
    long disturbed = results.stream().filter(result -> result.forecast().underLoad()).count();
    String method =
        "%s on %s (%s), Java %s.\nEach time is the median of %d turns of %d ms in %s."
            .formatted(
                Units.count(results.size(), "configuration"),
                Units.count(Runtime.getRuntime().availableProcessors(), "CPU"),
                Host.cpuModel(),
                Runtime.version(),
                passes * SweepRunner.ROUNDS,
                SweepRunner.TURN.toMillis(),
                passes == 1 ? "one JVM" : passes + " JVMs");
    String rest = disturbed == 1 ? " prediction rests" : " predictions rest";
    return disturbed == 0
        ? method
        : method + "\n" + disturbed + rest + " on times taken under load.";
  }
}
