package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.internal.LongHeap;
import dev.redblue.scheduler.support.IntList;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.PriorityQueue;

/** The paper's greedy: a free shade takes the ready node of which it holds the most inputs. */
public final class GreedyScheduler {
  private final Graph graph;
  private final ReadyNodes ready;
  private final int[] missing;
  private final long[] freeAt;
  private final int[] running;
  private final PriorityQueue<Integer> busy;
  private final ArrayDeque<Integer> idle = new ArrayDeque<>();
  private final LongHeap bids = new LongHeap();
  private final IntList nodes = new IntList();
  private final IntList shades = new IntList();
  private long now;

  private GreedyScheduler(Problem problem, int shadesUsed, int[] order, boolean byFraction) {
    graph = problem.graph();
    ready = new ReadyNodes(problem, order, byFraction);
    missing = new int[graph.nodes()];
    freeAt = new long[shadesUsed];
    running = new int[shadesUsed];
    busy = new PriorityQueue<>(Comparator.comparingLong(shade -> freeAt[shade]));
    for (int shade = 0; shade < shadesUsed; shade++) {
      idle.add(shade);
    }
    for (int node : order) {
      for (int i = 0; i < graph.inDegree(node); i++) {
        missing[node] += problem.isLoaded(graph.input(node, i)) ? 0 : 1;
      }
      if (missing[node] == 0) {
        ready.add(node);
      }
    }
  }

  /** A strategy that passes values through slow memory. */
  public static Strategy schedule(Problem problem, boolean byFraction) {
    int[] order = TopologicalOrders.depthFirst(problem);
    TaskSequence sequence = sequence(problem, problem.machine().shades(), order, byFraction);
    return SuperstepPacker.pack(problem, sequence, SuperstepPacker.Style.of(problem));
  }

  static TaskSequence sequence(Problem problem, int shadesUsed, int[] order, boolean byFraction) {
    GreedyScheduler greedy = new GreedyScheduler(problem, shadesUsed, order, byFraction);
    while (greedy.nodes.size() < order.length) {
      greedy.startNodes();
      greedy.finishNodes();
    }
    return new TaskSequence(greedy.nodes.toArray(), greedy.shades.toArray());
  }

  /** Shades choose in the order of their scores, so a node goes to the one that holds most. */
  private void startNodes() {
    for (int count = idle.size(); count > 0; count--) {
      int shade = idle.remove();
      bids.push(bid(shade));
    }
    while (!bids.isEmpty()) {
      long stale = bids.pop();
      int shade = Integer.MAX_VALUE - (int) stale;
      if (bid(shade) < stale) {
        bids.push(bid(shade));
        continue;
      }
      int node = ready.choose(shade, busy.isEmpty());
      if (node < 0) {
        idle.add(shade);
        continue;
      }
      ready.take(shade, node);
      nodes.add(node);
      shades.add(shade);
      running[shade] = node;
      freeAt[shade] = now + Math.max(1, graph.work(node));
      busy.add(shade);
    }
  }

  private long bid(int shade) {
    return ((long) ready.bestScore(shade) << Integer.SIZE) | (Integer.MAX_VALUE - shade);
  }

  private void finishNodes() {
    now = freeAt[busy.element()];
    while (!busy.isEmpty() && freeAt[busy.element()] == now) {
      int shade = busy.remove();
      idle.add(shade);
      for (int i = 0; i < graph.outDegree(running[shade]); i++) {
        int consumer = graph.consumer(running[shade], i);
        if (--missing[consumer] == 0) {
          ready.add(consumer);
        }
      }
    }
  }
}
