package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.internal.CountingSort;
import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * An order for one shade in a tight memory. It works towards one goal after another, depth first.
 * After each node it takes whichever ready node shares the most with it, for as long as there is
 * one.
 *
 * <p>A <em>leaf</em> is a node with the tree that only it needs, down to the sources. It is made
 * just before its first reader, and never keeps that from being ready. So moving a goal moves
 * everything that only it needs, and a search over goals makes large steps.
 */
final class ReuseOrder {
  /** It looks at only so many readers of a value. */
  private static final int MOST_READERS = 48;

  private final Graph graph;
  private final boolean[] isLeaf;
  private final boolean[] done;
  private final int[] missing;
  private final int[] firstReader;

  /** The length of the order when a value was last in use, and when a node was last scored. */
  private final int[] heldAt;

  private final int[] scoredAt;
  private final int[] visited;
  private final IntList order = new IntList();
  private final IntList path = new IntList();

  private ReuseOrder(Problem problem, int[] topological) {
    graph = problem.graph();
    int nodes = graph.nodes();
    isLeaf = new boolean[nodes];
    done = new boolean[nodes];
    missing = new int[nodes];
    firstReader = new int[nodes];
    heldAt = new int[nodes];
    scoredAt = new int[nodes];
    visited = new int[nodes];
    Arrays.fill(done, true);
    for (int node : topological) {
      done[node] = false;
      isLeaf[node] = true;
      for (int i = 0; i < graph.inDegree(node); i++) {
        int input = graph.input(node, i);
        isLeaf[node] &= (done[input] || isLeaf[input]) && graph.outDegree(input) == 1;
        missing[node] += done[input] || isLeaf[input] ? 0 : 1;
      }
    }
  }

  /** The sinks, with those first that join the most branches, and otherwise at random. */
  static int[] firstGoals(Problem problem, int[] topological, SplittableRandom random) {
    int[] missing = new ReuseOrder(problem, topological).missing;
    Graph graph = problem.graph();
    int[] sinks =
        Arrays.stream(TopologicalOrders.shuffled(graph.nodes(), random))
            .filter(node -> graph.outDegree(node) == 0 && !problem.isLoaded(node))
            .toArray();
    return CountingSort.sort(sinks, graph.nodes() + 1, node -> graph.nodes() - missing[node]);
  }

  /** The same goals with one more put early, most often one of their first. */
  static int[] varied(int[] goals, int[] topological, SplittableRandom random) {
    if (goals.length == 0) {
      return goals;
    }
    double early = random.nextDouble();
    int goal =
        random.nextInt(goals.length + 8) < 8
            ? topological[random.nextInt(topological.length)]
            : goals[(int) (early * early * goals.length)];
    int place = random.nextBoolean() ? 0 : random.nextInt(goals.length);
    IntList varied = new IntList();
    for (int i = 0; i < goals.length; i++) {
      if (i == place) {
        varied.add(goal);
      }
      if (goals[i] != goal) {
        varied.add(goals[i]);
      }
    }
    return varied.toArray();
  }

  /** Takes the computed nodes in any topological order, and goals among which is every sink. */
  static TaskSequence sequence(Problem problem, int[] topological, int[] goals) {
    ReuseOrder run = new ReuseOrder(problem, topological);
    for (int goal : goals) {
      run.path.add(goal);
      run.descend();
    }
    return new TaskSequence(run.order.toArray(), new int[run.order.size()]);
  }

  /** Goes twice through a node's inputs, since its leaves must come last. */
  private void descend() {
    while (!path.isEmpty()) {
      int node = path.get(path.size() - 1);
      int degree = graph.inDegree(node);
      if (done[node]) {
        path.pop();
      } else if (visited[node] < 2 * degree) {
        int input = graph.input(node, visited[node] % degree);
        if (!done[input] && (visited[node] >= degree || !isLeaf[input])) {
          path.add(input);
        }
        visited[node]++;
      } else {
        compute(path.pop());
      }
    }
  }

  private void compute(int node) {
    done[node] = true;
    order.add(node);
    if (isLeaf[node]) {
      return;
    }
    for (int i = 0; i < graph.outDegree(node); i++) {
      missing[graph.consumer(node, i)]--;
    }
    int follower = follower(node);
    if (follower >= 0) {
      path.add(follower);
    }
  }

  /** The ready node that reads the most of a node and its inputs, or -1. */
  private int follower(int node) {
    int degree = graph.inDegree(node);
    for (int i = 0; i <= degree; i++) {
      heldAt[i == 0 ? node : graph.input(node, i - 1)] = order.size();
    }
    int best = -1;
    long most = 0;
    for (int i = 0; i <= degree; i++) {
      int value = i == 0 ? node : graph.input(node, i - 1);
      int readers = graph.outDegree(value);
      while (firstReader[value] < readers && done[graph.consumer(value, firstReader[value])]) {
        firstReader[value]++;
      }
      int end = Math.min(readers, firstReader[value] + MOST_READERS);
      for (int j = firstReader[value]; j < end; j++) {
        int reader = graph.consumer(value, j);
        long held = done[reader] || missing[reader] > 0 ? 0 : held(reader);
        best = held > most ? reader : best;
        most = Math.max(most, held);
      }
    }
    return best;
  }

  /** The traffic of a node's inputs that are in use, or 0 if it has been asked already. */
  private long held(int node) {
    long held = 0;
    for (int i = 0; scoredAt[node] != order.size() && i < graph.inDegree(node); i++) {
      int input = graph.input(node, i);
      held += heldAt[input] == order.size() ? graph.traffic(input) : 0;
    }
    scoredAt[node] = order.size();
    return held;
  }
}
