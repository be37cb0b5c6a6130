package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.internal.cluster.MessageSchedule;
import dev.redblue.runtime.internal.cluster.NetworkCosts;
import dev.redblue.runtime.internal.cluster.NetworkTimeline;
import dev.redblue.runtime.internal.exec.WorkerCounters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Predicts a run on a cluster: each process as if its messages were there, and then the waits for
 * them.
 */
public final class ClusterPredictor {
  private static final int PHASES = WorkerCounters.PHASES;

  private ClusterPredictor() {}

  /**
   * Takes the predicted runs of the active processes, with traces.
   *
   * @param slowdowns by how much each is slower for sharing its CPUs with other processes
   * @param packing the seconds of copying a byte into a message
   */
  public static Predictor.PredictedRun predict(
      List<Predictor.PredictedRun> runs,
      double[] slowdowns,
      MessageSchedule schedule,
      NetworkCosts costs,
      double packing,
      boolean tracing) {
    int supersteps = runs.getFirst().trace()[0].length / PHASES;
    double[][] working = new double[runs.size()][Math.max(1, supersteps)];
    double[][] loading = new double[runs.size()][Math.max(1, supersteps)];
    for (int process = 0; process < runs.size(); process++) {
      split(runs.get(process).trace(), slowdowns[process], working[process], loading[process]);
    }
    NetworkTimeline timeline = new NetworkTimeline(schedule, costs, packing, working, loading);
    List<double[]> traces = new ArrayList<>();
    List<double[]> totals = new ArrayList<>();
    double seconds = 0;
    for (int process = 0; process < runs.size(); process++) {
      for (double[] trace : runs.get(process).trace()) {
        double[] total = new double[PHASES];
        for (int cell = 0; cell < trace.length; cell++) {
          trace[cell] *= slowdowns[process];
          trace[cell] +=
              cell % PHASES == Phase.WAIT.ordinal() ? timeline.stalls[process][cell / PHASES] : 0;
          trace[cell] +=
              cell % PHASES == Phase.LOAD.ordinal() ? timeline.serving[process][cell / PHASES] : 0;
          total[cell % PHASES] += trace[cell];
        }
        traces.add(tracing ? trace : new double[0]);
        totals.add(total);
      }
      double network =
          Arrays.stream(timeline.stalls[process]).sum()
              + Arrays.stream(timeline.serving[process]).sum();
      seconds = Math.max(seconds, slowdowns[process] * runs.get(process).seconds() + network);
    }
    // The last message is answered.
    seconds += schedule.bytes() > 0 ? costs.latency() : 0;
    return new Predictor.PredictedRun(
        seconds, totals.toArray(double[][]::new), traces.toArray(double[][]::new));
  }

  /** A process has come as far as its last shade. */
  private static void split(
      double[][] traces, double slowdown, double[] working, double[] loading) {
    double[] clocks = new double[traces.length];
    double before = 0;
    for (int superstep = 0; superstep < traces[0].length / PHASES; superstep++) {
      double saved = before;
      double loaded = before;
      for (int shade = 0; shade < traces.length; shade++) {
        double[] phases =
            Arrays.copyOfRange(traces[shade], superstep * PHASES, (superstep + 1) * PHASES);
        clocks[shade] += Arrays.stream(phases).sum();
        saved = Math.max(saved, clocks[shade] - phases[Phase.LOAD.ordinal()]);
        loaded = Math.max(loaded, clocks[shade]);
      }
      working[superstep] = slowdown * (saved - before);
      loading[superstep] = slowdown * (loaded - saved);
      before = loaded;
    }
  }
}
