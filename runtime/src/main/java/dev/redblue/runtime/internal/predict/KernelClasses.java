package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.internal.SliceKernel;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Sorts the nodes whose kernels have a family into a few classes, so that one of each is timed.
 *
 * @param classOf each node's class, or {@link #NONE}
 * @param samples the node that stands for each class
 * @param shares each class's share of the graph's work
 */
record KernelClasses(int[] classOf, int[] samples, double[] shares) {
  static final int NONE = -1;

  private static final int MOST_CLASSES = 12;

  /** How many classes a doubling of work or of bytes spans, from fine to coarse. */
  private static final double[] RESOLUTIONS = {2, 1, 0.5, 0.25};

  private record Key(String family, long work, long bytes) {}

  static KernelClasses of(TaskTable tasks) {
    Map<Key, IntList> members = Map.of();
    for (double resolution : RESOLUTIONS) {
      members = group(tasks, resolution);
      if (members.size() <= MOST_CLASSES) {
        break;
      }
    }
    int[] classOf = new int[tasks.graph().nodes()];
    Arrays.fill(classOf, NONE);
    IntList samples = new IntList();
    double[] shares = new double[members.size()];
    for (IntList list : members.values()) {
      int[] nodes = list.toArray();
      Arrays.stream(nodes).forEach(node -> classOf[node] = samples.size());
      double meanWork = Arrays.stream(nodes).mapToLong(tasks.graph()::work).average().orElse(0);
      long total = tasks.graph().totalWork();
      shares[samples.size()] = total == 0 ? 1 : meanWork * nodes.length / (double) total;
      samples.add(mostTypical(tasks, nodes, meanWork));
    }
    return new KernelClasses(classOf, samples.toArray(), shares);
  }

  private static int mostTypical(TaskTable tasks, int[] nodes, double meanWork) {
    double meanBytes =
        Arrays.stream(nodes).mapToLong(node -> KernelProbe.bytes(tasks, node)).average().orElse(0);
    ToDoubleFunction<Integer> oddness =
        node ->
            Math.abs(tasks.graph().work(node) - meanWork) / (meanWork + 1)
                + Math.abs(KernelProbe.bytes(tasks, node) - meanBytes) / (meanBytes + 1);
    return Arrays.stream(nodes).boxed().min(Comparator.comparingDouble(oddness)).orElseThrow();
  }

  private static Map<Key, IntList> group(TaskTable tasks, double resolution) {
    Map<Key, IntList> members = new LinkedHashMap<>();
    for (int node = 0; node < tasks.graph().nodes(); node++) {
      if (!tasks.isInput(node) && !(tasks.kernel(node) instanceof SliceKernel)) {
        String family = tasks.kernel(node).family();
        if (!family.isBlank()) {
          long work = bucket(tasks.graph().work(node), resolution);
          long bytes = bucket(KernelProbe.bytes(tasks, node), resolution);
          members.computeIfAbsent(new Key(family, work, bytes), _ -> new IntList()).add(node);
        }
      }
    }
    return members;
  }

  private static long bucket(long amount, double resolution) {
    return amount == 0 ? -1 : Math.round(Math.log((double) amount) / Math.log(2) * resolution);
  }
}
