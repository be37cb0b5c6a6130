package dev.redblue.bench.schedulers;

import dev.redblue.cli.Main;
import dev.redblue.scheduler.Bounds;
import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.io.GraphFiles;
import dev.redblue.scheduler.io.StrategyFiles;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * One {@code redblue schedule} in a fresh JVM with a heap of 1 GiB.
 *
 * @param cost the cost of the file that it wrote, by the checker
 * @param seconds the life of the process, with start-up and files
 * @param optimal whether it claimed a proof
 * @param bound the lower bound on its problem
 */
record ColdRun(double cost, double seconds, boolean optimal, double bound) {
  private static final Pattern OPTIMAL = Pattern.compile("\"optimal\"\\s*:\\s*true");

  static ColdRun of(Path graphFile, Machine machine, Path out, List<String> options)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(flag -> !flag.startsWith("-Dredblue."))
        .forEach(command::add);
    command.addAll(List.of("-Xmx1g", "-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(Main.class.getName(), "schedule", graphFile.toString(), "--json"));
    command.addAll(List.of("-k=" + machine.shades(), "-r=" + machine.memory()));
    command.addAll(List.of("-g=" + machine.g(), "-L=" + machine.latency(), "--out=" + out));
    command.addAll(options);
    long start = System.nanoTime();
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException("scheduling " + graphFile + " failed: " + output.strip());
    }
    double seconds = (double) (System.nanoTime() - start) / 1e9;
    Graph graph = GraphFiles.read(graphFile);
    Strategy strategy = StrategyFiles.read(out, graph);
    return new ColdRun(
        Checker.check(graph, strategy).total(),
        seconds,
        OPTIMAL.matcher(output).find(),
        Bounds.onCost(new Problem(graph, machine, strategy.rules())));
  }
}
