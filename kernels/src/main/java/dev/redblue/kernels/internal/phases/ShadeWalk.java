package dev.redblue.kernels.internal.phases;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.support.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.TreeSet;

/**
 * Cuts one shade's nodes into batches that fit its fast memory, at the ends of tasks where it can.
 * Between batches it keeps what it has room for, and evicts what is needed farthest ahead.
 */
final class ShadeWalk {
  private static final int NEVER = Integer.MAX_VALUE;

  private final Graph graph;
  private final long memory;
  private final IntList order = new IntList();
  private final IntList roundEnds = new IntList();
  private final BitSet taskEnds = new BitSet();

  /** For each place in the order: where each input, and last the node itself, is read next. */
  private final int[][] nextReads;

  /** Values of this shade that must reach slow memory: sinks, and those that other shades read. */
  private final boolean[] exported;

  private final boolean[] unsaved;
  private final boolean[] held;

  /** The values held between batches, as the place of the next read and then the node. */
  private final TreeSet<Long> kept = new TreeSet<>();

  private final int[] nextRead;
  private final int[] seenIn;
  private long keptSize;
  private int trial;

  /** A batch's end in the order, and the most memory that its own values take. */
  private record Extent(int end, long peak) {}

  ShadeWalk(Problem problem, int[] shadeOf, int shade, List<List<int[]>> rounds) {
    graph = problem.graph();
    memory = problem.machine().memory();
    for (List<int[]> round : rounds) {
      for (int[] task : round) {
        if (shadeOf[task[0]] == shade) {
          Arrays.stream(task).forEach(order::add);
          taskEnds.set(order.size());
        }
      }
      roundEnds.add(order.size());
    }
    int nodes = order.isEmpty() ? 0 : graph.nodes();
    exported = new boolean[nodes];
    unsaved = new boolean[nodes];
    held = new boolean[nodes];
    seenIn = new int[nodes];
    nextRead = new int[nodes];
    Arrays.fill(nextRead, NEVER);
    nextReads = new int[order.size()][];
    for (int place = order.size() - 1; place >= 0; place--) {
      int node = order.get(place);
      int inputs = graph.inDegree(node);
      nextReads[place] = new int[inputs + 1];
      nextReads[place][inputs] = nextRead[node];
      for (int i = 0; i < inputs; i++) {
        nextReads[place][i] = nextRead[graph.input(node, i)];
        nextRead[graph.input(node, i)] = place;
      }
      exported[node] = graph.outDegree(node) == 0;
      for (int i = 0; i < graph.outDegree(node); i++) {
        exported[node] |= shadeOf[graph.consumer(node, i)] != shade;
      }
    }
  }

  /** The batches of each round. */
  List<List<Batch>> batches() {
    List<List<Batch>> rounds = new ArrayList<>();
    int place = 0;
    for (int round = 0; round < roundEnds.size(); round++) {
      List<Batch> batches = new ArrayList<>();
      while (place < roundEnds.get(round)) {
        Extent extent = longestBatch(place, roundEnds.get(round));
        batches.add(new Batch(prepare(place, extent), work(place, extent.end())));
        place = extent.end();
      }
      rounds.add(batches);
    }
    return rounds;
  }

  private Extent longestBatch(int from, int limit) {
    int read = ++trial;
    int computed = ++trial;
    Extent longest = new Extent(from, 0);
    boolean wholeTask = false;
    long now = 0;
    long peak = 0;
    for (int place = from; place < limit; place++) {
      int node = order.get(place);
      long freed = 0;
      for (int i = 0; i < graph.inDegree(node); i++) {
        int input = graph.input(node, i);
        if (seenIn[input] < read) {
          // Loads come first, so this input is there for all the batch's earlier nodes too.
          seenIn[input] = read;
          now += graph.size(input);
          peak += graph.size(input);
        }
        if (nextReads[place][i] == NEVER && !(exported[input] && seenIn[input] == computed)) {
          freed += graph.size(input);
        }
      }
      seenIn[node] = computed;
      peak = Math.max(peak, now + graph.size(node));
      now += graph.size(node) - freed;
      if (peak > memory) {
        break;
      }
      if (taskEnds.get(place + 1) || !wholeTask) {
        wholeTask = taskEnds.get(place + 1);
        longest = new Extent(place + 1, peak);
      }
    }
    return longest;
  }

  private Batch.Moves prepare(int from, Extent extent) {
    Batch.Moves moves = new Batch.Moves();
    while (!kept.isEmpty() && kept.first() >> Integer.SIZE < extent.end()) {
      keptSize -= graph.size(kept.removeFirst().intValue());
    }
    while (keptSize + extent.peak() > memory) {
      int node = kept.removeLast().intValue();
      keptSize -= graph.size(node);
      save(node, moves);
      delete(node, moves);
    }
    for (int place = from; place < extent.end(); place++) {
      int node = order.get(place);
      for (int i = 0; i < graph.inDegree(node); i++) {
        int input = graph.input(node, i);
        if (!held[input]) {
          held[input] = true;
          moves.add(Move.LOAD, input);
        }
      }
      held[node] = true;
    }
    return moves;
  }

  private Batch.Moves work(int from, int to) {
    Batch.Moves moves = new Batch.Moves();
    for (int place = from; place < to; place++) {
      int node = order.get(place);
      moves.add(Move.COMPUTE, node);
      unsaved[node] = true;
      for (int i = 0; i < graph.inDegree(node); i++) {
        int input = graph.input(node, i);
        if (nextReads[place][i] == NEVER && !(exported[input] && unsaved[input])) {
          delete(input, moves);
        }
        keepIfReadAfter(to, input, nextReads[place][i]);
      }
      keepIfReadAfter(to, node, nextReads[place][graph.inDegree(node)]);
    }
    for (int place = from; place < to; place++) {
      int node = order.get(place);
      if (exported[node]) {
        save(node, moves);
        if (nextRead[node] == NEVER) {
          delete(node, moves);
        }
      }
    }
    return moves;
  }

  private void keepIfReadAfter(int batchEnd, int node, int place) {
    nextRead[node] = place;
    if (place >= batchEnd && place != NEVER) {
      kept.add((long) place << Integer.SIZE | node);
      keptSize += graph.size(node);
    }
  }

  private void save(int node, Batch.Moves moves) {
    if (unsaved[node]) {
      unsaved[node] = false;
      moves.add(Move.SAVE, node);
    }
  }

  private void delete(int node, Batch.Moves moves) {
    held[node] = false;
    moves.add(Move.DELETE, node);
  }
}
