package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.support.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Clusters {@link Chains} by the inputs that they share, into blocks whose running values fit fast
 * memory together. No block reads a later one.
 *
 * <p>A block grows by the chain whose new inputs would serve the most other chains that nearly
 * belong to it. In a product that adds a row or a column, whichever keeps the block square. It is
 * then cut back to where it moved least for its work.
 */
final class Blocks {
  /** Where chains share with too many others, blocks stay single chains after so much effort. */
  private static final long EFFORT_PER_EDGE = 400;

  private static final double TIE = 1e-9;

  private final Graph graph;
  private final Chains chains;
  private final Bundles bundles;
  private final boolean[] taken;

  /** For each chain, how many of its inputs are roots of chains not yet taken. */
  private final int[] waiting;

  /** The number of the last block that had a value, and that met a chain. */
  private final int[] heldBy;

  private final int[] metBy;

  /** For each chain that the block has met, the traffic of its inputs that the block has. */
  private final double[] shared;

  private final double[] demand;
  private final IntList met = new IntList();
  private int block;
  private long effort;

  private Blocks(Problem problem, Chains chains) {
    graph = problem.graph();
    this.chains = chains;
    bundles = chains.bundles;
    taken = new boolean[graph.nodes()];
    waiting = new int[graph.nodes()];
    heldBy = new int[graph.nodes()];
    metBy = new int[graph.nodes()];
    shared = new double[graph.nodes()];
    demand = new double[graph.nodes()];
    effort = EFFORT_PER_EDGE * graph.edges();
    for (int chain : chains.byUrgency) {
      release(chain, -1);
    }
  }

  /** The blocks in order, each as its chains, whose values take at most so much room. */
  static List<int[]> of(Problem problem, Chains chains, double room) {
    Blocks growth = new Blocks(problem, chains);
    List<int[]> blocks = new ArrayList<>();
    double left = Arrays.stream(chains.byUrgency).mapToDouble(chains::work).sum();
    for (int seed : chains.byUrgency) {
      if (!growth.taken[seed]) {
        // Blocks shrink towards the end, so that the shades finish together.
        blocks.add(growth.grow(seed, room, left / problem.machine().shades()));
        left -= Arrays.stream(blocks.getLast()).mapToDouble(chains::work).sum();
      }
    }
    return blocks;
  }

  private int[] grow(int seed, double room, double mostWork) {
    block++;
    met.clear();
    IntList members = new IntList();
    double size = 0;
    double work = 0;
    double traffic = 0;
    double lowest = Double.POSITIVE_INFINITY;
    int kept = 0;
    for (int chain = seed; chain >= 0; chain = effort > 0 ? next() : -1) {
      size += (double) chains.size[chain];
      work += chains.work(chain);
      if (chain != seed && (size > room || work > mostWork)) {
        break;
      }
      traffic += take(chain);
      members.add(chain);
      if (traffic / work <= lowest * (1 + TIE)) {
        lowest = traffic / work;
        kept = members.size();
      }
    }
    while (members.size() > kept) {
      int chain = members.pop();
      taken[chain] = false;
      release(chain, -1);
    }
    return members.toArray();
  }

  /** Returns the traffic of the shared values that it adds to the block. */
  private double take(int chain) {
    taken[chain] = true;
    release(chain, 1);
    double traffic = 0;
    for (int i = bundles.firstInput[chain]; i < bundles.firstInput[chain + 1]; i++) {
      int input = bundles.inputs[i];
      traffic += isMissing(input) ? (double) graph.traffic(input) : 0;
      hold(input);
    }
    hold(chain);
    return traffic;
  }

  private void release(int chain, int sign) {
    for (int i = chains.firstReader[chain]; i < chains.firstReader[chain + 1]; i++) {
      waiting[chains.readers[i]] -= sign;
    }
  }

  private boolean isMissing(int value) {
    return heldBy[value] != block && chains.binds(value);
  }

  private void hold(int value) {
    if (!isMissing(value)) {
      return;
    }
    heldBy[value] = block;
    for (int i = chains.firstReader[value]; i < chains.firstReader[value + 1]; i++) {
      int reader = chains.readers[i];
      if (metBy[reader] != block && !taken[reader]) {
        metBy[reader] = block;
        shared[reader] = 0;
        met.add(reader);
      }
      shared[reader] += (double) graph.traffic(value);
    }
  }

  /** The chain to add, or -1. */
  private int next() {
    int best = -1;
    effort -= met.size();
    for (int i = 0; i < met.size(); i++) {
      int chain = met.get(i);
      if (isReady(chain)
          && shared[chain] >= chains.bound[chain]
          && (best < 0 || chains.rank[chain] < chains.rank[best])) {
        best = chain;
      }
    }
    if (best >= 0) {
      return best;
    }
    spreadDemand(true);
    double lowest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < met.size(); i++) {
      int chain = met.get(i);
      double price = isReady(chain) ? price(chain) : Double.NaN;
      if (price < lowest * (1 - TIE)
          || (price <= lowest * (1 + TIE) && chains.rank[chain] < chains.rank[best])) {
        best = chain;
        lowest = price;
      }
    }
    spreadDemand(false);
    return best;
  }

  private boolean isReady(int chain) {
    return !taken[chain] && waiting[chain] == 0;
  }

  /** Has each chain that the block has met ask for its inputs, the more the nearer it is. */
  private void spreadDemand(boolean asks) {
    for (int i = 0; i < met.size(); i++) {
      int chain = met.get(i);
      double nearness = (TIE + shared[chain]) / (TIE + chains.bound[chain]);
      int end = taken[chain] ? 0 : bundles.firstInput[chain + 1];
      for (int j = bundles.firstInput[chain]; j < end; j++, effort--) {
        demand[bundles.inputs[j]] = asks ? demand[bundles.inputs[j]] + nearness : 0;
      }
    }
  }

  /** Its share of the new inputs, for each unit of its work. */
  private double price(int chain) {
    double price = 0;
    for (int i = bundles.firstInput[chain]; i < bundles.firstInput[chain + 1]; i++) {
      int input = bundles.inputs[i];
      price += isMissing(input) ? (double) graph.traffic(input) / demand[input] : 0;
    }
    return price / chains.work(chain);
  }
}
