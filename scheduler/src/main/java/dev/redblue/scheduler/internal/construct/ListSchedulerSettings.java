package dev.redblue.scheduler.internal.construct;

import java.util.Arrays;
import java.util.SplittableRandom;

/** The settings of one run of the {@link ListScheduler}, each from 0 to 1. */
final class ListSchedulerSettings {
  /** A setting, with the value that is tried first. */
  enum Dial {
    /** Below a fifth, some shades stay unused. */
    SHADES(1),
    /** By thirds: depth first, the longest path ahead first, level by level. */
    PRIORITY(0.5),
    /** How far priority outweighs locality. */
    URGENCY(0.5),
    /** How much work a bundle may have. */
    BUNDLE(0.5),
    /** For how long a value counts as held. */
    RECALL(0.5),
    /** How much a shade avoids inputs that another holds. */
    COURTESY(0.5),
    /** How much it prefers to be the last reader of a value. */
    TIDINESS(0.3),
    /** How much loads count beside work when shades take turns. */
    LOADS(0.5),
    /** How much of fast memory a superstep's inputs may fill. */
    FILL(0.5),
    /** How many shades run dry before a superstep ends. */
    PATIENCE(0.3),
    /** How far the others may then overrun. */
    OVERTIME(0.3),
    /** Above a half, every shade computes the bottlenecks of the graph for itself. */
    MIRROR(0),
    /** Above a half, cheap sources are computed for each reader and never moved. */
    REMAKE(0),
    /** How many values may be made out of nothing before they are read. */
    UNREAD(1),
    /** When high, the packer evicts values to spare a barrier. */
    EAGER(1),
    /** The packer's overtime. */
    STRETCH(0.5);

    private final double first;

    Dial(double first) {
      this.first = first;
    }
  }

  static final ListSchedulerSettings FIRST =
      new ListSchedulerSettings(
          Arrays.stream(Dial.values()).mapToDouble(dial -> dial.first).toArray());

  private final double[] values;

  private ListSchedulerSettings(double[] values) {
    this.values = values;
  }

  double get(Dial dial) {
    return values[dial.ordinal()];
  }

  /** The setting on a logarithmic scale between two ends. */
  double between(Dial dial, double least, double most) {
    return least * StrictMath.pow(most / least, get(dial));
  }

  ListSchedulerSettings with(Dial dial, double value) {
    double[] changed = values.clone();
    changed[dial.ordinal()] = value;
    return new ListSchedulerSettings(changed);
  }

  /** Settings of which each is drawn anew with some chance. */
  ListSchedulerSettings vary(double chance, SplittableRandom random) {
    return new ListSchedulerSettings(
        Arrays.stream(values)
            .map(value -> random.nextDouble() < chance ? random.nextDouble() : value)
            .toArray());
  }
}
