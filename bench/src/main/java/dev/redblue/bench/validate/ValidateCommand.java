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
import java.util.Objects;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code redblue validate}. */
@Command(
    name = "validate",
    description =
        "Predict random configurations, or those of a fixed sweep, run them, and compare.",
    sortOptions = false,
    footer = {
      "",
      "Example:",
      "  redblue validate --seed 7 --csv sweep.csv --report sweep.html",
      "  redblue validate zipper matmul/chronicle"
    })
public final class ValidateCommand implements Subcommand {
  private static final int PASSES = 3;
  private static final int USUAL_COUNT = 40;
  private static final int QUICK_COUNT = 15;

  @Parameters(
      paramLabel = "NAME",
      description =
          "Run the sweep's configurations whose names contain this, or each of its parts between"
              + " slashes.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds the random configurations (default: a new seed).")
  @Nullable Long seed;

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "How many to draw (default: 40, or 15 with --quick).")
  @Nullable Integer count;

  @Option(
      names = "--sweep",
      description = "Run the whole fixed sweep, which tests the paper's claims.")
  boolean sweep;

  @Option(
      names = "--list",
      description = "List the sweep's configurations, or those of a --seed, and run nothing.")
  boolean list;

  @Option(
      names = "--quick",
      description = "Draw fewer, or make one pass of the sweep in place of three.")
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
    boolean fixed = sweep || !names.isEmpty() || (list && seed == null && count == null);
    if (fixed && (seed != null || count != null)) {
      throw new InputException("the sweep is fixed: leave out --seed and --count");
    } else if (!fixed) {
      return drawAndRun();
    }
    Exchange.Order order = order();
    if (list) {
      return list(order.configurations().stream().map(Configuration::name).toList());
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
      String timing =
          "%d turns of %d ms in %s"
              .formatted(
                  passes * SweepRunner.ROUNDS,
                  SweepRunner.TURN.toMillis(),
                  passes == 1 ? "one JVM" : passes + " JVMs");
      publish(new Findings(results, method(results, timing), OptionalLong.empty()));
    }
    return runner.failures().isEmpty() ? OK : FAILED;
  }

  private int list(List<String> all) {
    output.out().println(output.json() ? Json.of(Map.of("names", all)) : String.join("\n", all));
    return OK;
  }

  private int drawAndRun() {
    int wanted = Objects.requireNonNullElse(count, quick ? QUICK_COUNT : USUAL_COUNT);
    if (wanted < 1 || wanted > 10_000) {
      throw new InputException("--count goes from 1 to 10000, not " + wanted);
    }
    long own =
        Objects.requireNonNullElseGet(seed, () -> new SplittableRandom().nextLong(1_000_000));
    SplittableRandom random = new SplittableRandom(own);
    List<RandomCase> cases =
        Stream.generate(() -> RandomCase.draw(random.split(), Host.cpus())).limit(wanted).toList();
    if (list) {
      return list(cases.stream().map(RandomCase::name).toList());
    }
    output.willWrite(csv);
    output.willWrite(report);
    output.note("the seed is " + own);
    List<Result> results = new ArrayList<>();
    for (RandomCase drawn : cases) {
      output.progress("%d of %d: %s".formatted(results.size() + 1, wanted, drawn.name()));
      try {
        results.add(RandomTrial.run(drawn, machine.settings(Store.ARENA, output)));
      } catch (InputException e) {
        output.note(drawn.name() + " is left out: " + e.getMessage());
      }
    }
    if (results.isEmpty()) {
      return FAILED;
    }
    String timing =
        "%d turns of %d ms. The seed is %d"
            .formatted(RandomTrial.TURNS, RandomTrial.TURN.toMillis(), own);
    publish(new Findings(results, method(results, timing), OptionalLong.of(own)));
    return OK;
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

  private static String method(List<Result> results, String timing) {
    long disturbed = results.stream().filter(result -> result.forecast().underLoad()).count();
    String method =
        "%s on %s (%s), Java %s.\nEach time is the median of %s."
            .formatted(
                Units.count(results.size(), "configuration"),
                Units.count(Runtime.getRuntime().availableProcessors(), "CPU"),
                Host.cpuModel(),
                Runtime.version(),
                timing);
    String rest = disturbed == 1 ? " prediction rests" : " predictions rest";
    return disturbed == 0
        ? method
        : method + "\n" + disturbed + rest + " on times taken under load.";
  }
}
