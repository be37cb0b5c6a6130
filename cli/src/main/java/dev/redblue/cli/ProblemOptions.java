package dev.redblue.cli;

import static java.util.Objects.requireNonNullElse;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The mixin for a machine of the model and a variant of the game. */
final class ProblemOptions {
  @Option(names = "-k", paramLabel = "K", description = "The number of shades (processors).")
  @Nullable Integer shades;

  @Option(names = "-r", paramLabel = "R", description = "The fast memory of each shade.")
  @Nullable Long memory;

  @Option(names = "-g", paramLabel = "G", description = "The cost of a unit of traffic.")
  @Nullable Double g;

  @Option(names = "-L", paramLabel = "L", description = "The cost of a barrier (default: 0).")
  @Nullable Double latency;

  @Option(
      names = "--sources",
      paramLabel = "compute|load",
      description = "Whether sources are computed (the default) or start in slow memory.")
  Rules.@Nullable Sources sources;

  @Option(
      names = "--sinks",
      paramLabel = "any|save",
      description = "Whether sinks may end in any memory (the default) or must be saved.")
  Rules.@Nullable Sinks sinks;

  @Option(
      names = "--recompute",
      paramLabel = "allowed|never",
      description = "Whether a node may be computed again (default: allowed).")
  Rules.@Nullable Recompute recompute;

  @Option(
      names = "--sending",
      paramLabel = "memory|direct",
      description = "Whether values pass only through slow memory (the default) or also directly.")
  Rules.@Nullable Sending sending;

  void requireMachineUnless(boolean hasDefaults) {
    if (!hasDefaults && (shades == null || memory == null || g == null)) {
      String missing = shades == null ? "-k" : memory == null ? "-r" : "-g";
      throw new InputException(missing + " is missing: give a machine such as -k 4 -r 32 -g 2");
    }
  }

  /** The problem, with what was left out taken from a strategy if there is one. */
  Problem problem(Graph graph, @Nullable Strategy defaults) {
    Machine machine = defaults == null ? new Machine(1, 0, 0, 0) : defaults.machine();
    Rules rules = defaults == null ? Rules.PAPER : defaults.rules();
    return new Problem(
        graph,
        new Machine(
            requireNonNullElse(shades, machine.shades()),
            requireNonNullElse(memory, machine.memory()),
            requireNonNullElse(g, machine.g()),
            requireNonNullElse(latency, machine.latency())),
        new Rules(
            requireNonNullElse(sources, rules.sources()),
            requireNonNullElse(sinks, rules.sinks()),
            requireNonNullElse(recompute, rules.recompute()),
            requireNonNullElse(sending, rules.sending())));
  }
}
