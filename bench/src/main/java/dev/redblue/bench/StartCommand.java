package dev.redblue.bench;

import dev.redblue.bench.FreshProcess.Work;
import dev.redblue.cli.Subcommand;
import dev.redblue.runtime.support.Quantities;
import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code redblue bench start}. */
@Command(
    name = "start",
    description =
        "Times first calls, planning and tiny runs in fresh JVMs with the library's flags.")
final class StartCommand implements Subcommand {
  @Spec private CommandSpec spec;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Processes for each figure (default: ${DEFAULT-VALUE}).")
  private int rounds = 5;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (rounds < 1 || rounds > 1000) {
      throw new InputException("--rounds must be from 1 to 1000, not " + rounds);
    }
    double[] calls = medians(Work.CALLS);
    print("first product, n = 1024", calls[0], 0.6);
    print("fifth, against 1.5 times warm", calls[1], 1.5 * calls[2]);
    print("planning that product", medians(Work.PRODUCT_PLAN)[0], 1);
    print("planning an FFT of 2^20", medians(Work.FFT_PLAN)[0], 1);
    print("a run of an empty kernel", medians(Work.TINY_RUNS)[0], 0.3e-6);
    return OK;
  }

  private void print(String what, double seconds, double target) {
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        "%-30s %9s, target %s %s%n",
        what,
        Quantities.seconds(seconds),
        Quantities.seconds(target),
        seconds <= target ? "reached" : "missed");
    out.flush();
  }

  private double[] medians(Work work) throws IOException, InterruptedException {
    List<double[]> runs = new ArrayList<>();
    while (runs.size() < rounds) {
      runs.add(figures(work));
    }
    double[] medians = new double[runs.getFirst().length];
    Arrays.setAll(medians, i -> SweepPoint.median(runs.stream().mapToDouble(r -> r[i]).toArray()));
    return medians;
  }

  static double[] figures(Work work) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("--add-modules=jdk.incubator.vector");
    command.add("--enable-native-access=ALL-UNNAMED");
    if (System.getProperty("os.name", "").equals("Linux")) {
      command.add("-XX:+UseTransparentHugePages");
    }
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(FreshProcess.class.getName(), work.name()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException("a fresh process failed: " + output.strip());
    }
    return output
        .lines()
        .filter(line -> line.matches("[0-9.E-]+"))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }
}
