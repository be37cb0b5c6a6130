package dev.redblue.kernels.internal.phases;

import dev.redblue.runtime.Node;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Scheduler;
import dev.redblue.scheduler.Strategy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Schedules a graph whose builder has sorted every node but the sources into tasks, and the tasks
 * into phases. A task's nodes run in order on one shade, and read only sources, each other and
 * earlier phases.
 *
 * <p>Each shade takes an equal run of a phase's tasks, so alike phases leave a value with the shade
 * that reads it next. Phases with no value passing between shades merge into one round, and a round
 * takes as few supersteps as r allows. The strategy is valid for every k and r.
 */
public final class PhaseScheduler implements Scheduler {
  private final List<List<int[]>> phases = new ArrayList<>();

  /** Starts with no tasks. */
  public PhaseScheduler() {}

  /** Adds a task to a phase. Phases count from 0. */
  public void add(int phase, List<Node> task) {
    while (phases.size() <= phase) {
      phases.add(new ArrayList<>());
    }
    phases.get(phase).add(task.stream().mapToInt(Node::id).toArray());
  }

  @Override
  public Strategy schedule(Problem problem) {
    int shades = problem.machine().shades();
    int[] shadeOf = new int[problem.graph().nodes()];
    List<List<int[]>> rounds = rounds(problem.graph(), shades, shadeOf);
    List<List<List<Batch>>> batches = new ArrayList<>();
    for (int shade = 0; shade < shades; shade++) {
      batches.add(new ShadeWalk(problem, shadeOf, shade, rounds).batches());
    }
    Strategy.Builder strategy = Strategy.builder(problem.machine(), problem.rules()).superstep();
    for (int round = 0; round < rounds.size(); round++) {
      int current = round;
      List<List<Batch>> byShade = batches.stream().map(all -> all.get(current)).toList();
      int supersteps = byShade.stream().mapToInt(List::size).max().orElseThrow();
      for (int step = 0; step < supersteps; step++) {
        for (int shade = 0; shade < shades; shade++) {
          if (step < byShade.get(shade).size()) {
            byShade.get(shade).get(step).preparation().appendTo(strategy, shade);
          }
        }
        strategy.superstep();
        for (int shade = 0; shade < shades; shade++) {
          if (step < byShade.get(shade).size()) {
            byShade.get(shade).get(step).work().appendTo(strategy, shade);
          }
        }
      }
    }
    return strategy.build();
  }

  /** Gives each node its shade, and returns the tasks of each round. */
  private List<List<int[]>> rounds(Graph graph, int shades, int[] shadeOf) {
    int[] roundOf = new int[graph.nodes()];
    Arrays.fill(roundOf, -1);
    List<List<int[]>> rounds = new ArrayList<>();
    for (List<int[]> phase : phases) {
      deal(graph, phase, shades, shadeOf);
      if (rounds.isEmpty() || readsOtherShade(graph, phase, shadeOf, roundOf, rounds.size() - 1)) {
        rounds.add(new ArrayList<>());
      }
      for (int[] task : phase) {
        rounds.getLast().add(task);
        for (int node : task) {
          roundOf[node] = rounds.size() - 1;
        }
      }
    }
    return rounds;
  }

  /** A task goes to the shade in whose share of the phase's work its middle lies. */
  private static void deal(Graph graph, List<int[]> phase, int shades, int[] shadeOf) {
    double[] work = new double[phase.size()];
    Arrays.setAll(work, task -> 1.0 + Arrays.stream(phase.get(task)).mapToLong(graph::work).sum());
    int busy = Math.min(shades, phase.size());
    double share = Arrays.stream(work).sum() / busy;
    double before = 0;
    for (int task = 0; task < work.length; task++) {
      int shade = busy == work.length ? task : (int) ((before + work[task] / 2) / share);
      for (int node : phase.get(task)) {
        shadeOf[node] = Math.min(shade, busy - 1);
      }
      before += work[task];
    }
  }

  private static boolean readsOtherShade(
      Graph graph, List<int[]> phase, int[] shadeOf, int[] roundOf, int round) {
    for (int[] task : phase) {
      for (int node : task) {
        for (int i = 0; i < graph.inDegree(node); i++) {
          int input = graph.input(node, i);
          if (roundOf[input] == round && shadeOf[input] != shadeOf[node]) {
            return true;
          }
        }
      }
    }
    return false;
  }
}
