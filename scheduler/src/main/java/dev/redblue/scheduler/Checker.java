package dev.redblue.scheduler;

import dev.redblue.scheduler.internal.SlowMemoryPeak;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;

/** Replays a strategy against the rules, and prices it. */
public final class Checker {
  private static final int COMPUTING = 0;
  private static final int SAVING = 1;
  private static final int LOADING = 2;

  private final Graph graph;
  private final Strategy strategy;
  private final Machine machine;
  private final Rules rules;
  private final boolean direct;

  /** One bit a node for each shade. A BitSet would rescan its words at every delete. */
  private final long[][] red;

  private final long[] used;
  private final BitSet blue = new BitSet();
  private final BitSet computed = new BitSet();
  private final Map<Parcel, Integer> inFlight = new LinkedHashMap<>();
  private final double[] most = new double[3];
  private double savedByAll;
  private double loadedByAll;
  private int superstep;

  private record Parcel(int from, int to, int node) {}

  private Checker(Graph graph, Strategy strategy) {
    this.graph = graph;
    this.strategy = strategy;
    machine = strategy.machine();
    rules = strategy.rules();
    direct = rules.sending() == Rules.Sending.DIRECT;
    red = new long[machine.shades()][0];
    used = new long[machine.shades()];
  }

  /**
   * Returns the cost of a valid strategy.
   *
   * @throws InvalidStrategyException at the first move that breaks a rule
   */
  public static Cost check(Graph graph, Strategy strategy) {
    return new Checker(graph, strategy).replay();
  }

  /**
   * The most size that a valid strategy has in slow memory in one superstep. A value is there from
   * its first save to its last load; loaded sources and saved sinks stay to the end.
   */
  public static long slowMemoryPeak(Graph graph, Strategy strategy) {
    return SlowMemoryPeak.of(graph, strategy);
  }

  private Cost replay() {
    double needed = graph.totalWork();
    for (int node = 0; node < graph.nodes(); node++) {
      if (isLoaded(node)) {
        blue.set(node);
        needed -= graph.work(node);
      }
    }
    double work = 0;
    double saved = 0;
    double loaded = 0;
    double exchanged = 0;
    for (superstep = 0; superstep < strategy.supersteps(); superstep++) {
      replaySuperstep(strategy.start(superstep), strategy.start(superstep + 1));
      work += most[COMPUTING];
      if (direct) {
        exchanged +=
            Math.max(Math.max(most[SAVING], most[LOADING]), Math.max(savedByAll, loadedByAll));
      } else {
        saved += most[SAVING];
        loaded += most[LOADING];
      }
    }
    requireSinks();
    return new Cost(
        work,
        machine.g() * saved,
        machine.g() * loaded,
        machine.g() * exchanged,
        machine.latency() * strategy.supersteps(),
        needed / machine.shades());
  }

  /** Every shade's moves before the barrier come first, so the first fault in time is reported. */
  private void replaySuperstep(int from, int to) {
    most[COMPUTING] = 0;
    most[SAVING] = 0;
    most[LOADING] = 0;
    savedByAll = 0;
    loadedByAll = 0;
    replayHalf(from, to, false);
    if (!direct) {
      publishSaves(from, to);
    }
    replayHalf(from, to, true);
    if (direct) {
      publishSaves(from, to);
      requireAllReceived();
    }
  }

  private void replayHalf(int from, int to, boolean afterBarrier) {
    int shade = -1;
    int phase = COMPUTING;
    double spent = 0;
    for (int index = from; index < to; index++) {
      if (strategy.shade(index) != shade) {
        shade = strategy.shade(index);
        phase = COMPUTING;
        spent = 0;
      }
      int wanted = phaseOf(strategy.move(index), phase);
      require(wanted >= phase, index, "phases run compute, save, load");
      if (wanted > phase) {
        phase = wanted;
        spent = 0;
      }
      if ((phase == LOADING) == afterBarrier) {
        spent += apply(index);
        most[phase] = Math.max(most[phase], spent);
      }
    }
  }

  private static int phaseOf(Move move, int current) {
    return switch (move) {
      case COMPUTE -> COMPUTING;
      case SAVE, SEND -> SAVING;
      case LOAD, RECEIVE -> LOADING;
      case DELETE -> current;
    };
  }

  /** Makes one move and returns its work or traffic. */
  private long apply(int index) {
    int shade = strategy.shade(index);
    int node = strategy.node(index);
    require(node >= 0 && node < graph.nodes(), index, "the graph has no such node");
    switch (strategy.move(index)) {
      case COMPUTE -> {
        compute(index, shade, node);
        return graph.work(node);
      }
      case DELETE -> {
        requireHeld(index);
        red[shade][node >>> 6] &= ~(1L << node);
        used[shade] -= graph.size(node);
        return 0;
      }
      case SAVE -> {
        requireHeld(index);
        savedByAll += graph.traffic(node);
      }
      case LOAD -> {
        require(blue.get(node), index, "it is not in slow memory");
        loadedByAll += graph.traffic(node);
        place(index, shade, node);
      }
      case SEND -> {
        require(direct, index, "the rules do not allow direct sending");
        require(strategy.peer(index) != shade, index, "a shade cannot send to itself");
        requireHeld(index);
        inFlight.merge(new Parcel(shade, strategy.peer(index), node), 1, Integer::sum);
      }
      case RECEIVE -> {
        Parcel parcel = new Parcel(strategy.peer(index), shade, node);
        require(
            inFlight.containsKey(parcel), index, "that shade has not sent it in this superstep");
        inFlight.computeIfPresent(parcel, (_, count) -> count == 1 ? null : count - 1);
        place(index, shade, node);
      }
    }
    return graph.traffic(node);
  }

  private void compute(int index, int shade, int node) {
    require(!isLoaded(node), index, "sources must be loaded");
    for (int i = 0; i < graph.inDegree(node); i++) {
      int input = graph.input(node, i);
      if (!holds(shade, input)) {
        throw fault(index, "its input " + graph.name(input) + " is not in fast memory");
      }
    }
    boolean once = rules.recompute() == Rules.Recompute.NEVER || graph.computedOnce(node);
    require(!(once && computed.get(node)), index, "it may be computed only once");
    computed.set(node);
    place(index, shade, node);
  }

  private void place(int index, int shade, int node) {
    if (holds(shade, node)) {
      return;
    }
    if (red[shade].length == 0) {
      red[shade] = new long[(graph.nodes() >>> 6) + 1];
    }
    red[shade][node >>> 6] |= 1L << node;
    used[shade] += graph.size(node);
    if (used[shade] > machine.memory()) {
      throw fault(index, "fast memory would hold " + used[shade] + " of " + machine.memory());
    }
  }

  private void publishSaves(int from, int to) {
    for (int index = from; index < to; index++) {
      if (strategy.move(index) == Move.SAVE) {
        blue.set(strategy.node(index));
      }
    }
  }

  private void requireAllReceived() {
    if (!inFlight.isEmpty()) {
      Parcel lost = inFlight.keySet().iterator().next();
      throw new InvalidStrategyException(
          "superstep %d, shade %d, send %s: shade %d does not receive it"
              .formatted(superstep, lost.from(), graph.name(lost.node()), lost.to()));
    }
  }

  private void requireSinks() {
    boolean mustBeSaved = rules.sinks() == Rules.Sinks.SAVE;
    if (!mustBeSaved) {
      for (long[] held : red) {
        blue.or(BitSet.valueOf(held));
      }
    }
    for (int node = 0; node < graph.nodes(); node++) {
      if (graph.outDegree(node) == 0 && !blue.get(node)) {
        throw new InvalidStrategyException(
            "after the last superstep, sink %s is %s"
                .formatted(graph.name(node), mustBeSaved ? "not in slow memory" : "in no memory"));
      }
    }
  }

  private boolean isLoaded(int node) {
    return rules.sources() == Rules.Sources.LOAD && graph.inDegree(node) == 0;
  }

  private boolean holds(int shade, int node) {
    return red[shade].length > 0 && (red[shade][node >>> 6] & (1L << node)) != 0;
  }

  private void requireHeld(int index) {
    require(holds(strategy.shade(index), strategy.node(index)), index, "it is not in fast memory");
  }

  private void require(boolean holds, int index, String rule) {
    if (!holds) {
      throw fault(index, rule);
    }
  }

  private InvalidStrategyException fault(int index, String rule) {
    int node = strategy.node(index);
    return new InvalidStrategyException(
        "superstep %d, shade %d, %s %s: %s"
            .formatted(
                superstep,
                strategy.shade(index),
                strategy.move(index).word(),
                node >= 0 && node < graph.nodes() ? graph.name(node) : node,
                rule));
  }
}
