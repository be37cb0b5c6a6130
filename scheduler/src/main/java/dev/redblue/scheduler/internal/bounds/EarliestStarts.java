package dev.redblue.scheduler.internal.bounds;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Rules;
import java.util.Comparator;
import java.util.PriorityQueue;

/**
 * Bounds work and communication together: sharing work takes barriers and moves, which stop every
 * shade. It extends the bound of Papadimitriou and Yannakakis to k shades in supersteps.
 *
 * <p>Read a strategy's cost as time, and let each node have an earliest start. Take the ancestors
 * of v that start at t or later, with work W. The computation of v rests on computations of all of
 * them, which j shades made. If j is 1, v starts at t + W or later. Otherwise they took W / j, and
 * then either the other j - 1 each passed a value straight to v's shade, which takes a save, a
 * barrier and j - 1 loads, or a value was passed on twice. Recomputation changes none of this.
 *
 * <p>Loading a source counts as work, from the first barrier on. Those loads may share their phases
 * with the others, which then stop only the shade that makes them.
 */
public final class EarliestStarts {
  /** The words of ancestors that it keeps for all nodes together. Any subset of them will do. */
  private static final int WORDS = 400_000;

  private static final double ROUNDING = 1e-12;

  private final Problem problem;
  private final Graph graph;
  private final double latency;

  /** What a unit of traffic counts for, and the least that passing a value does. */
  private final double saveCost;

  private final double loadCost;
  private final double save;
  private final double load;
  private final boolean whole;

  private final double[] start;
  private final int[] position;

  /** The nodes so far, by earliest start. */
  private final int[] sorted;

  /** For each node, its latest ancestors' positions as bits, from a first word. */
  private final long[][] ancestors;

  private final int[] firstWord;

  private EarliestStarts(Problem problem, boolean saves, boolean loads) {
    this.problem = problem;
    graph = problem.graph();
    latency = problem.machine().latency();
    saveCost = saves ? problem.machine().g() : 0;
    loadCost = loads ? problem.machine().g() : 0;
    long least = Long.MAX_VALUE;
    for (int node = 0; node < graph.nodes(); node++) {
      if (graph.outDegree(node) > 0 && !problem.isLoaded(node)) {
        least = Math.min(least, graph.traffic(node));
      }
    }
    save = least == Long.MAX_VALUE ? 0 : saveCost * (double) least;
    load = least == Long.MAX_VALUE ? 0 : loadCost * (double) least;
    whole = latency % 1 == 0 && saveCost % 1 == 0 && loadCost % 1 == 0;
    start = new double[graph.nodes()];
    position = new int[graph.nodes()];
    sorted = new int[graph.nodes()];
    ancestors = new long[graph.nodes()][];
    firstWord = new int[graph.nodes()];
  }

  /**
   * A bound on work and barriers together, with the saves, the loads, both or neither. It is 0 for
   * a graph that is too large.
   */
  public static double of(Problem problem, boolean saves, boolean loads) {
    Graph graph = problem.graph();
    int words = (int) (WORDS / (1 + graph.nodes() + graph.edges() / 8L));
    return words < 2 ? 0 : new EarliestStarts(problem, saves, loads).bound(words);
  }

  private double weight(int node) {
    return problem.isLoaded(node)
        ? loadCost * (double) graph.traffic(node)
        : (double) graph.work(node);
  }

  private double bound(int words) {
    PriorityQueue<Integer> ready = new PriorityQueue<>(Comparator.comparingDouble(v -> start[v]));
    int[] missing = new int[graph.nodes()];
    for (int node = 0; node < graph.nodes(); node++) {
      missing[node] = graph.inDegree(node);
      ancestors[node] = new long[0];
      if (missing[node] == 0 && (graph.outDegree(node) > 0 || !problem.isLoaded(node))) {
        start[node] = problem.isLoaded(node) ? latency : 0;
        ready.add(node);
      }
    }
    int count = 0;
    while (!ready.isEmpty()) {
      int node = ready.remove();
      position[node] = count;
      sorted[count++] = node;
      for (int i = 0; i < graph.outDegree(node); i++) {
        int reader = graph.consumer(node, i);
        start[reader] = Math.max(start[reader], start[node] + weight(node));
        if (--missing[reader] == 0) {
          gather(reader, (count - 1) / Long.SIZE, words);
          delay(reader);
          ready.add(reader);
        }
      }
    }
    return end(count);
  }

  private void gather(int node, int lastWord, int words) {
    int first = Math.max(0, lastWord + 1 - words);
    long[] own = new long[lastWord + 1 - first];
    for (int i = 0; i < graph.inDegree(node); i++) {
      int input = graph.input(node, i);
      int shift = firstWord[input] - first;
      for (int word = Math.max(0, -shift); word < ancestors[input].length; word++) {
        own[word + shift] |= ancestors[input][word];
      }
      if (position[input] / Long.SIZE >= first) {
        own[position[input] / Long.SIZE - first] |= 1L << position[input];
      }
    }
    ancestors[node] = own;
    firstWord[node] = first;
  }

  /** Raises a node's start by each set of its latest ancestors. */
  private void delay(int node) {
    double work = 0;
    long loadedSize = 0;
    boolean loads = false;
    double from = 0;
    for (int word = ancestors[node].length - 1; word >= 0; word--) {
      for (long bits = ancestors[node][word]; bits != 0; bits ^= Long.highestOneBit(bits)) {
        int bit = Long.SIZE - 1 - Long.numberOfLeadingZeros(bits);
        int ancestor = sorted[(firstWord[node] + word) * Long.SIZE + bit];
        if (start[ancestor] < from && from + work > start[node]) {
          raise(node, from + span(work, loads, loadedSize));
        }
        from = start[ancestor];
        work += weight(ancestor);
        if (from == latency && problem.isLoaded(ancestor)) {
          loads = true;
          loadedSize += graph.size(ancestor);
        }
      }
    }
    raise(node, from + span(work, loads, loadedSize));
  }

  private void raise(int node, double time) {
    start[node] = Math.max(start[node], rounded(time));
  }

  private double rounded(double time) {
    return whole ? Math.ceil(time * (1 - ROUNDING)) : time * (1 - ROUNDING);
  }

  /** The least time in which some work can come together on one shade. */
  private double span(double work, boolean loads, long loadedSize) {
    int shades = problem.machine().shades();
    long fillings = loadedSize == 0 ? 1 : Math.ceilDiv(loadedSize, problem.machine().memory());
    double alone = work + latency * (double) (fillings - 1);
    if (shades == 1) {
      return alone;
    }
    double twice = 2 * (latency + save) + (loads ? 2 * load / shades : 2 * load) + work / shades;
    double straight = Double.POSITIVE_INFINITY;
    // The sum is convex in j, or monotone where the loads are shared.
    int near = load == 0 ? shades : (int) Math.min(shades, Math.sqrt(work / load));
    for (int side = 0; side < 2; side++) {
      int j = Math.clamp(loads ? side * shades : near + side, 2, shades);
      straight = Math.min(straight, (work + (j - 1) * load * (loads ? 1 : j)) / j);
    }
    return Math.min(alone, Math.min(twice, latency + save + straight));
  }

  /** Each sink must finish, and all shades together must do what starts after any time. */
  private double end(int count) {
    boolean saved = problem.rules().sinks() == Rules.Sinks.SAVE;
    double end = 0;
    double work = 0;
    for (int i = count - 1; i >= 0; i--) {
      int node = sorted[i];
      boolean sink = graph.outDegree(node) == 0;
      double own = weight(node) + (sink && saved ? saveCost * (double) graph.traffic(node) : 0);
      work += own;
      end = Math.max(end, start[node] + Math.max(own, work / problem.machine().shades()) + latency);
    }
    return rounded(end);
  }
}
