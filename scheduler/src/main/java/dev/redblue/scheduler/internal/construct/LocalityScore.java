package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.internal.construct.ListSchedulerSettings.Dial;
import java.util.Arrays;

/**
 * How well a bundle suits a shade. What will be evicted is not known before the order is, so a
 * value counts as less and less held while others are placed after it.
 */
final class LocalityScore {
  private final Graph graph;
  private final Bundles bundles;
  private final int shades;
  private final double recall;
  private final double courtesy;
  private final double tidiness;
  private final double room;

  /** By value and shade: the superstep of the last touch, or 0, and the shade's clock then. */
  private final int[] touchedIn;

  private final float[] touchedAt;
  private final int[] lastHolder;
  private final int[] unreadBy;

  /** By shade: the size of all that it has placed, and of what this superstep must start with. */
  private final double[] clock;

  private final double[] pinned;
  private int superstep;

  LocalityScore(Problem problem, Bundles bundles, int shades, ListSchedulerSettings settings) {
    graph = problem.graph();
    this.bundles = bundles;
    this.shades = shades;
    double memory = Math.max(1, (double) problem.machine().memory());
    recall = memory * settings.between(Dial.RECALL, 0.4, 6);
    room = memory * (settings.get(Dial.FILL) > 0.85 ? 1e9 : 0.7 + 0.6 * settings.get(Dial.FILL));
    courtesy = settings.get(Dial.COURTESY);
    tidiness = settings.get(Dial.TIDINESS);
    touchedIn = new int[graph.nodes() * shades];
    touchedAt = new float[touchedIn.length];
    lastHolder = new int[graph.nodes()];
    unreadBy = new int[graph.nodes()];
    for (int input : bundles.inputs) {
      unreadBy[input]++;
    }
    clock = new double[shades];
    pinned = new double[shades];
  }

  void passBarrier() {
    superstep++;
    Arrays.fill(pinned, 0);
  }

  /** About the share of the inputs that must be loaded; infinite if the superstep has no room. */
  double distance(int bundle, int shade) {
    double traffic = 0;
    double distance = 0;
    double size = (double) graph.size(bundle);
    for (int i = bundles.firstInput[bundle]; i < bundles.firstInput[bundle + 1]; i++) {
      int input = bundles.inputs[i];
      double weight = (double) graph.traffic(input);
      double held = presence(input, shade);
      double elsewhere = lastHolder[input] == shade ? 0 : presence(input, lastHolder[input]);
      traffic += weight;
      distance += weight * (1 - held) * (1 + courtesy * elsewhere);
      distance -= unreadBy[input] == 1 ? weight * held * tidiness : 0;
      size += touchedIn[input * shades + shade] == superstep ? 0 : (double) graph.size(input);
    }
    if (pinned[shade] > 0 && pinned[shade] + size > room) {
      return Double.POSITIVE_INFINITY;
    }
    return traffic == 0 ? 1 : distance / traffic;
  }

  /** Records that a shade computes a bundle, and returns the traffic that it probably loads. */
  double place(int bundle, int shade) {
    double loaded = 0;
    for (int i = bundles.firstInput[bundle]; i < bundles.firstInput[bundle + 1]; i++) {
      int input = bundles.inputs[i];
      double absent = 1 - presence(input, shade);
      loaded += absent * (double) graph.traffic(input);
      clock[shade] += absent * (double) graph.size(input);
      if (touchedIn[input * shades + shade] != superstep) {
        pinned[shade] += (double) graph.size(input);
      }
      unreadBy[input]--;
      touch(input, shade);
    }
    clock[shade] += (double) graph.size(bundle);
    touch(bundle, shade);
    return loaded;
  }

  private void touch(int value, int shade) {
    touchedIn[value * shades + shade] = superstep;
    touchedAt[value * shades + shade] = (float) clock[shade];
    lastHolder[value] = shade;
  }

  private double presence(int value, int shade) {
    int last = touchedIn[value * shades + shade];
    if (last == 0 || last == superstep) {
      return last == 0 ? 0 : 1;
    }
    double age = (clock[shade] - touchedAt[value * shades + shade]) / recall;
    return 1 / (1 + age * age);
  }
}
