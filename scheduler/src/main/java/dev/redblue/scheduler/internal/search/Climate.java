package dev.redblue.scheduler.internal.search;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Problem;

/** The temperature, the fines and the smoothing at each point of a cooling, from 0 to 1. */
final class Climate {
  static final double T0 = 0.1,
      T1 = 0.012,
      RATE = 0.14,
      BEND = 0.25,
      RISE = 4,
      TW = 0.1,
      TL = 0.01,
      GAIN = 0.25,
      TK = 0.3,
      RK = 0.3,
      CK = 0.3;

  /** What a typical small change costs. */
  final double costUnit;

  private final double hot;
  private final double cold;
  private final double rate;

  /** A cooling with few steps for each node starts cooler, or it would undo its start. */
  Climate(Problem problem, double steps) {
    Graph graph = problem.graph();
    Machine machine = problem.machine();
    double traffic = 0;
    double size = 0;
    for (int node = 0; node < graph.nodes(); node++) {
      traffic += (double) graph.traffic(node);
      size += (double) graph.size(node);
    }
    double perNode = (machine.g() * traffic + TW * (double) graph.totalWork()) / graph.nodes();
    costUnit = Math.max(Double.MIN_NORMAL, perNode + TL * machine.latency());
    double crowd = machine.shades() / 4.0;
    hot =
        costUnit
            * T0
            * StrictMath.pow((1 + steps) / graph.nodes() / 2000, GAIN)
            / StrictMath.pow(crowd, TK);
    cold = Math.min(hot, costUnit * T1 / StrictMath.pow(crowd, CK));
    rate = RATE * costUnit * graph.nodes() / Math.max(1, size) / StrictMath.pow(crowd, RK);
  }

  double temperature(double progress) {
    return hot * StrictMath.pow(cold / hot, progress);
  }

  /** The lowest fine for a unit of size above the memory bound. It climbs towards the end. */
  double leastRate(double progress) {
    return rate * (1 + progress + RISE * StrictMath.pow(progress, 8));
  }

  /** How far the energy departs from the true cost. */
  double blend(double progress) {
    return Math.min(1, 1 + (BEND - 1) * (progress - 0.7) / 0.3);
  }
}
