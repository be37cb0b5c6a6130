package dev.redblue.cli;

import dev.redblue.scheduler.Bounds;
import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InvalidStrategyException;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.io.StrategyFiles;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    description = "Replay a strategy and print its cost, or the first rule that it breaks.",
    footer = {"", "Example:", "  redblue check graph.hdag strategy.mpp"})
final class CheckCommand implements Subcommand {
  @Mixin GraphInput input;

  @Parameters(index = "1", paramLabel = "STRATEGY", description = "A strategy file (.mpp).")
  Path file;

  @Mixin Output output;

  @Override
  public Integer call() {
    Graph graph = input.read(output);
    output.progress("checking " + file);
    Strategy strategy = StrategyFiles.read(file, graph);
    Cost cost;
    try {
      cost = Checker.check(graph, strategy);
    } catch (InvalidStrategyException e) {
      output.note(file + " is invalid: " + e.getMessage());
      if (output.json()) {
        output.print(new Summary().key("valid", false).key("error", e.getMessage()));
      }
      return FAILED;
    }
    output.print(
        new Summary()
            .line("strategy", "valid")
            .key("valid", true)
            .graph(graph)
            .machine(strategy.machine())
            .cost(cost, strategy.supersteps())
            .bound(lowerBound(graph, strategy), cost.total()));
    return OK;
  }

  /** A strategy can be valid below the least memory if only an isolated source is too large. */
  private static double lowerBound(Graph graph, Strategy strategy) {
    Machine given = strategy.machine();
    long memory = Math.max(given.memory(), graph.leastMemory());
    Machine machine = new Machine(given.shades(), memory, given.g(), given.latency());
    return Bounds.onCost(new Problem(graph, machine, strategy.rules()));
  }
}
