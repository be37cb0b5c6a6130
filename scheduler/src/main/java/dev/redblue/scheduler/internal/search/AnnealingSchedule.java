package dev.redblue.scheduler.internal.search;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Problem;

/** The temperature, the fines and the smoothing at each point of a cooling, from 0 to 1. */
final class AnnealingSchedule {
  private static final double HOT = 0.093;
  private static final double COLD = 0.0105;
  private static final double FINE = 0.17;
  private static final double LATE_RISE_OF_FINES = 3.5;
  private static final double FINAL_BLEND = 0.18;
  private static final double WEIGHT_OF_WORK = 0.1;
  private static final double WEIGHT_OF_LATENCY = 0.01;
  private static final double EXPONENT_OF_STEPS = 0.25;
  private static final double EXPONENT_OF_SHADES = 0.3;
  private static final double TYPICAL_STEPS_PER_NODE = 2000;
  private static final double TYPICAL_NODES = 300;
  private static final double EXPONENT_OF_NODES = 0.1;

  /** What a typical small change costs. */
  final double costUnit;

  private final double hot;
  private final double cold;
  private final double rate;

  /** A cooling with few steps for each node starts cooler, or it would undo its start. */
  AnnealingSchedule(Problem problem, double steps, double heat) {
    Graph graph = problem.graph();
    Machine machine = problem.machine();
    double traffic = 0;
    double size = 0;
    for (int node = 0; node < graph.nodes(); node++) {
      traffic += (double) graph.traffic(node);
      size += (double) graph.size(node);
    }
    double perNode =
        (machine.g() * traffic + WEIGHT_OF_WORK * (double) graph.totalWork()) / graph.nodes();
    costUnit = Math.max(Double.MIN_NORMAL, perNode + WEIGHT_OF_LATENCY * machine.latency());
    // The more shades, the less one move matters to a maximum.
    double crowd = StrictMath.pow(machine.shades() / 4.0, EXPONENT_OF_SHADES);
    hot =
        heat
            * costUnit
            * HOT
            * StrictMath.pow(
                (1 + steps) / graph.nodes() / TYPICAL_STEPS_PER_NODE, EXPONENT_OF_STEPS)
            / crowd;
    cold = Math.min(hot, StrictMath.sqrt(heat) * costUnit * COLD / crowd);
    // A small graph has time to find its way within the bound, and a large one gains by passing it.
    double strictness =
        Math.clamp(StrictMath.pow(TYPICAL_NODES / graph.nodes(), EXPONENT_OF_NODES), 0.8, 1.25);
    rate =
        StrictMath.sqrt(heat)
            * strictness
            * FINE
            * costUnit
            * graph.nodes()
            / Math.max(1, size)
            / crowd;
  }

  double temperature(double progress) {
    return hot * StrictMath.pow(cold / hot, progress);
  }

  /** The lowest fine for a unit of size above the memory bound. It climbs towards the end. */
  double leastRate(double progress) {
    return rate * (1 + progress + LATE_RISE_OF_FINES * StrictMath.pow(progress, 8));
  }

  /** How far the energy departs from the true cost. */
  double blend(double progress) {
    return Math.min(1, 1 + (FINAL_BLEND - 1) * (progress - 0.7) / 0.3);
  }
}
