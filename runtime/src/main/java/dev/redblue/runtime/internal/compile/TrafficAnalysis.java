package dev.redblue.runtime.internal.compile;

import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.support.IntList;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** What a valid strategy moves through slow memory and the mailbox, and which move feeds which. */
final class TrafficAnalysis {
  static final int NONE = -1;

  /** A feed takes about half as long again as a load, and staging costs a feed and a save. */
  private static final int FEW_LOADS = 4;

  final AddressMap slow;
  final AddressMap mailbox;

  /** For each node, the move that first saves it, or {@link #NONE}. */
  final int[] firstSave;

  /** For each parcel, the move that sends it. */
  final IntList sends = new IntList();

  /** For each send and each receive, its parcel. */
  final Map<Integer, Integer> parcelOfMove = new HashMap<>();

  /** The saves whose value another shade loads. */
  final BitSet awaitedSaves = new BitSet();

  /** The inputs and outputs that move so seldom that slow memory is best passed by. */
  final BitSet bypassing = new BitSet();

  private final TaskTable tasks;
  private final Strategy strategy;
  private final int[] firstWrite;
  private final int[] lastUse;
  private final int[] moves;
  private final IntList written = new IntList();
  private final IntList parcelSupersteps = new IntList();

  private record Route(int from, int to, int node) {}

  TrafficAnalysis(TaskTable tasks, Strategy strategy, ReusePolicy recycling) {
    this.tasks = tasks;
    this.strategy = strategy;
    int nodes = tasks.graph().nodes();
    firstSave = new int[nodes];
    firstWrite = new int[nodes];
    lastUse = new int[nodes];
    moves = new int[nodes];
    Arrays.fill(firstSave, NONE);
    Arrays.fill(firstWrite, AddressMap.NEVER);
    for (int node = 0; node < nodes; node++) {
      if (tasks.isInput(node)) {
        write(node, AddressMap.BEFORE);
      }
    }
    for (int superstep = 0; superstep < strategy.supersteps(); superstep++) {
      trace(superstep);
    }
    for (int node = 0; node < nodes; node++) {
      keepIfNeeded(node);
    }
    slow = placeInSlowMemory(recycling);
    int[] sent = parcelSupersteps.toArray();
    int[] parcels = new int[sent.length];
    Arrays.setAll(parcels, parcel -> parcel);
    mailbox =
        AddressMap.assign(
            parcels, sent, sent, parcel -> lines(strategy.node(sends.get(parcel))), recycling);
  }

  /** A carried output trades places with its input, so no other value may ever have its place. */
  private AddressMap placeInSlowMemory(ReusePolicy recycling) {
    Set<Integer> carried = new TreeSet<>(tasks.residence().carried().keySet());
    int[] placedAt = firstWrite.clone();
    carried.forEach(node -> placedAt[node] = AddressMap.BEFORE);
    int[] order =
        IntStream.concat(
                carried.stream().mapToInt(node -> node),
                Arrays.stream(written.toArray()).filter(node -> !carried.contains(node)))
            .toArray();
    AddressMap places = AddressMap.assign(order, placedAt, lastUse, this::lines, recycling);
    return new AddressMap(places.place(), firstWrite, lastUse, places.recycled(), places.doubles());
  }

  /** Inputs stay for the next run, and outputs for the caller. */
  private void keepIfNeeded(int node) {
    boolean input = tasks.isInput(node);
    boolean output = tasks.isOutput(node);
    if (input || output) {
      lastUse[node] = AddressMap.FOREVER;
      write(node, strategy.supersteps());
      boolean seldom = moves[node] > 0 && moves[node] <= (input ? FEW_LOADS : 1);
      if (input != output && seldom && !tasks.residence().keeps(node) && node < tasks.userNodes()) {
        bypassing.set(node);
      }
    }
  }

  private void trace(int superstep) {
    Map<Route, Queue<Integer>> inFlight = new HashMap<>();
    int from = strategy.start(superstep);
    int to = strategy.start(superstep + 1);
    for (int move = from; move < to; move++) {
      int node = strategy.node(move);
      switch (strategy.move(move)) {
        case SAVE -> {
          if (write(node, superstep)) {
            firstSave[node] = move;
          }
          use(node, superstep);
        }
        case SEND -> {
          Route route = new Route(strategy.shade(move), strategy.peer(move), node);
          inFlight.computeIfAbsent(route, _ -> new ArrayDeque<>()).add(sends.size());
          parcelOfMove.put(move, sends.size());
          sends.add(move);
          parcelSupersteps.add(superstep);
        }
        default -> {}
      }
    }
    for (int move = from; move < to; move++) {
      int node = strategy.node(move);
      switch (strategy.move(move)) {
        case LOAD -> {
          use(node, superstep);
          if (firstSave[node] != NONE && strategy.shade(firstSave[node]) != strategy.shade(move)) {
            awaitedSaves.set(firstSave[node]);
          }
        }
        case RECEIVE -> {
          Route route = new Route(strategy.peer(move), strategy.shade(move), node);
          parcelOfMove.put(move, Objects.requireNonNull(inFlight.get(route)).remove());
        }
        default -> {}
      }
    }
  }

  private boolean write(int node, int superstep) {
    if (firstWrite[node] != AddressMap.NEVER) {
      return false;
    }
    firstWrite[node] = superstep;
    written.add(node);
    return true;
  }

  private void use(int node, int superstep) {
    lastUse[node] = superstep;
    moves[node]++;
  }

  private int lines(int node) {
    return Lines.of(tasks.lengths()[node]);
  }
}
