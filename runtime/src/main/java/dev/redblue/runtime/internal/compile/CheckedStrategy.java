package dev.redblue.runtime.internal.compile;

import dev.redblue.scheduler.Checker;
import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Strategy;

/** A strategy that obeys the rules. Only such a one can be compiled, and it is checked once. */
public final class CheckedStrategy {
  private final Strategy strategy;

  /** Its cost where g and L are 1, from which that under any other g and L follows. */
  private final Cost units;

  /** Throws at the first move that breaks a rule. */
  public CheckedStrategy(Graph graph, Strategy strategy) {
    this.strategy = strategy;
    Machine machine = strategy.machine();
    units =
        Checker.check(graph, strategy.on(new Machine(machine.shades(), machine.memory(), 1, 1)));
  }

  /** The strategy. */
  public Strategy strategy() {
    return strategy;
  }

  /** Its cost on its own machine. */
  public Cost cost() {
    return cost(strategy.machine().g(), strategy.machine().latency());
  }

  /** Its cost under another g and L. */
  public Cost cost(double g, double latency) {
    return new Cost(
        units.work(),
        g * units.save(),
        g * units.load(),
        g * units.exchange(),
        latency * units.latency(),
        units.evenWork());
  }
}
