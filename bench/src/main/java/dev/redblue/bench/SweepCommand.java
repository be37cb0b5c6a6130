package dev.redblue.bench;

import dev.redblue.cli.Subcommand;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.support.Quantities;
import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code redblue bench sweep}. */
@Command(
    name = "sweep",
    description = "Times many shapes in turn with their peers, from arrays to arrays.",
    footer = {"", "Example:", "  redblue bench sweep float64 fft --plot sweep.svg"})
final class SweepCommand implements Subcommand {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FAMILY",
      description = "Any of float64, float32, cholesky, fft and calls (default: all).")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--most-flops",
      paramLabel = "N",
      description = "Leave out the shapes that take more operations.")
  private double mostFlops = Double.POSITIVE_INFINITY;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Timed turns for each contender (default: ${DEFAULT-VALUE}).")
  private int rounds = 9;

  @Option(names = "--plot", paramLabel = "FILE", description = "Draw speed against size, as SVG.")
  private @Nullable Path plot;

  private final Set<String> notes = new LinkedHashSet<>();

  @Override
  public Integer call() throws Exception {
    if (rounds < 1 || rounds > 1000) {
      throw new InputException("--rounds must be from 1 to 1000, not " + rounds);
    } else if (plot != null && !Files.isDirectory(plot.toAbsolutePath().resolveSibling("."))) {
      throw new InputException("cannot write " + plot + ": its folder does not exist");
    }
    PrintWriter out = spec.commandLine().getOut();
    Map<SweepFamily, List<SweepPoint>> results = new LinkedHashMap<>();
    try (RedBlue runtime = RedBlue.open()) {
      for (SweepFamily family : chosen()) {
        List<SweepCase> cases =
            family.cases().stream().filter(shape -> shape.flops() <= mostFlops).toList();
        if (!cases.isEmpty()) {
          results.put(family, run(runtime, family, cases, out));
        }
      }
    }
    if (results.isEmpty()) {
      throw new InputException("no shape takes as few as " + mostFlops + " operations");
    }
    notes.forEach(out::println);
    write(results);
    return OK;
  }

  private List<SweepFamily> chosen() {
    List<SweepFamily> all = SweepFamily.all();
    List<String> known = all.stream().map(SweepFamily::name).toList();
    for (String name : names) {
      if (!known.contains(name)) {
        throw new InputException(
            "there is no family " + name + ": take " + String.join(", ", known));
      }
    }
    return all.stream().filter(family -> names.isEmpty() || names.contains(family.name())).toList();
  }

  private List<SweepPoint> run(
      RedBlue runtime, SweepFamily family, List<SweepCase> cases, PrintWriter out)
      throws Exception {
    out.printf("%s: our time, that of %s, and the ratio%n", family.title(), family.peer());
    List<SweepPoint> points = new ArrayList<>();
    for (SweepCase shape : cases) {
      Match match = new Match();
      try {
        shape.entry().accept(runtime, match);
        points.add(SweepPoint.measure(shape, match, rounds));
        notes.addAll(match.notes());
      } finally {
        match.close();
      }
      out.println(line(points.getLast()));
      out.flush();
    }
    out.printf("  %s%n%n", summary(family, points));
    return points;
  }

  private static String line(SweepPoint point) {
    String ours =
        "  %-22s %9s".formatted(point.shape().label(), Quantities.seconds(point.seconds()));
    return Double.isNaN(point.ratio())
        ? ours
        : String.format(
            Locale.ROOT,
            "%s %9s  %.2fx",
            ours,
            Quantities.seconds(point.peerSeconds()),
            point.ratio());
  }

  static String summary(SweepFamily family, List<SweepPoint> points) {
    double mean =
        Math.exp(points.stream().mapToDouble(point -> Math.log(point.ratio())).average().orElse(0));
    if (Double.isNaN(mean)) {
      return "against " + family.peer() + ": not measured";
    }
    SweepPoint worst =
        points.stream().min(Comparator.comparingDouble(SweepPoint::ratio)).orElseThrow();
    return String.format(
        Locale.ROOT,
        "geometric mean %.2fx, target %.2fx %s; least %.2fx at %s, target %.2fx %s",
        mean,
        family.mean(),
        mean >= family.mean() ? "reached" : "missed",
        worst.ratio(),
        worst.shape().label(),
        family.least(),
        worst.ratio() >= family.least() ? "reached" : "missed");
  }

  private void write(Map<SweepFamily, List<SweepPoint>> results) {
    if (plot == null) {
      return;
    }
    try {
      Files.writeString(plot, SweepPlot.of(results));
    } catch (IOException e) {
      throw new InputException("cannot write " + plot + ": " + e.getMessage(), e);
    }
  }
}
