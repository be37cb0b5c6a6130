package dev.redblue.bench.simulate;

import dev.redblue.cli.Json;
import dev.redblue.cli.Output;
import dev.redblue.cli.Subcommand;
import dev.redblue.cli.Units;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Limits;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.WholeFile;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Unmatched;

/** {@code redblue simulate}. */
@Command(
    name = "simulate",
    description = {
      "Tabulate and plot the predicted time against k and r. Nothing runs, and nothing is"
          + " measured.",
      "The workload and its options are those of 'redblue run'."
    },
    sortOptions = false,
    customSynopsis = "redblue simulate WORKLOAD [WORKLOAD'S OPTIONS] [OPTIONS]",
    footer = {
      "",
      "Example:",
      "  redblue simulate matmul --size 8192 --machine cores=64 --plot time.svg"
    })
public final class SimulateCommand implements Subcommand {
  private static final int USUAL_CORES = 64;
  private static final Pattern CORES =
      Pattern.compile("(?i)(?:^|,)\\s*cores\\s*=\\s*([1-9]\\d{0,3})\\s*(?=,|$)");

  /** The workload and its options. */
  @Unmatched List<String> workload = new ArrayList<>();

  @Option(
      names = {"-k", "--shades"},
      paramLabel = "N",
      split = ",",
      description = "The shades of all processes (default: ${DEFAULT-VALUE}).",
      defaultValue = "1,4,16,64,256,1024")
  List<Integer> shades = new ArrayList<>();

  @Option(
      names = "--fast-memory",
      paramLabel = "BYTES",
      split = ",",
      converter = Units.Bytes.class,
      description = "Each shade's (default: ${DEFAULT-VALUE}).",
      defaultValue = "1MiB,4MiB,16MiB")
  List<Long> memories = new ArrayList<>();

  @Option(
      names = "--machine",
      paramLabel = "KEY=VALUE,...",
      description =
          "As for a dry run. More shades than its cores, 64 unless stated, take more processes.")
  String machine = "";

  @Option(names = "--plot", paramLabel = "FILE", description = "Draw the times, as SVG.")
  @Nullable Path plot;

  @Mixin Output output = new Output();

  /** For the command line. */
  public SimulateCommand() {}

  @Override
  public Integer call() {
    if (workload.isEmpty() || workload.getFirst().startsWith("-")) {
      throw new InputException("name a workload first, as in: redblue simulate matmul --size 8192");
    }
    if (machine.toLowerCase(Locale.ROOT).contains("processes")) {
      throw new InputException(
          "the processes follow from -k and the cores: leave them out of --machine");
    }
    output.willWrite(plot);
    Matcher stated = CORES.matcher(machine);
    int cores = stated.find() ? Integer.parseInt(stated.group(1)) : USUAL_CORES;
    for (int count : shades) {
      if (count < 1 || count > Limits.SHADES || (count > cores && count % cores != 0)) {
        throw new InputException(
            "k goes from 1 to %d, and above the %d cores of a process in multiples of them; not %d"
                .formatted(Limits.SHADES, cores, count));
      }
    }
    List<SimulatedPoint> points = new ArrayList<>();
    for (int count : shades) {
      for (long memory : memories) {
        output.progress("k = " + count + ", r = " + Units.bytes(memory));
        points.add(
            SimulatedPoint.of(
                workload,
                machine + (machine.isBlank() ? "" : ",") + "cores=" + cores,
                count,
                Math.ceilDiv(count, cores),
                memory));
      }
    }
    String title =
        points.stream()
            .map(SimulatedPoint::workload)
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow(() -> new InputException(String.valueOf(points.getLast().refusal())));
    if (plot != null) {
      WholeFile.writeText(plot, out -> out.write(TimePlot.of(title, points)));
    }
    print(title, points);
    return OK;
  }

  private void print(String title, List<SimulatedPoint> points) {
    PrintWriter out = output.out();
    if (output.json()) {
      out.println(
          Json.of(
              Map.of(
                  "simulation",
                  true,
                  "workload",
                  title,
                  "points",
                  points.stream().map(SimulatedPoint::fields).toList())));
      return;
    }
    out.printf(
        "A simulation of the %s: predicted times from end to end. Nothing was measured.%n%n%6s"
            + " %10s",
        Messages.printable(title), "k", "processes");
    memories.forEach(memory -> out.printf(" %14s", "r = " + Units.bytes(memory)));
    for (int i = 0; i < points.size(); i++) {
      SimulatedPoint point = points.get(i);
      if (i % memories.size() == 0) {
        out.printf("%n%6d %10d", point.shades(), point.processes());
      }
      out.printf(" %14s", point.refusal() == null ? Units.seconds(point.seconds()) : "refused");
    }
    out.println();
    points.stream()
        .map(SimulatedPoint::refusal)
        .filter(Objects::nonNull)
        .distinct()
        .forEach(why -> output.note("refused: " + why));
  }
}
