package dev.redblue.kernels.internal.lowering;

import dev.redblue.kernels.internal.lowering.TaskDependencies.Edge;
import dev.redblue.kernels.internal.lowering.TaskDependencies.SharedInput;
import dev.redblue.scheduler.InputException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Decides which stages run together, and so which values never leave fast memory.
 *
 * <p>Stages are merged into clusters, along the heaviest edges first. Within a cluster, tasks that
 * read each other form a <em>component</em>, which one shade runs from end to end. A merge stands
 * if the traffic that it saves is worth more than the parallelism that it costs. Nothing here knows
 * what any operation computes.
 */
final class Fusion {
  /** A typical L: the operations that take as long as handing values to another core. */
  private static final double FLOPS_PER_BARRIER = 100_000;

  /** A typical g of a disk. */
  private static final double FLOPS_PER_DOUBLE_ON_DISK = 200;

  /** A node that reads more tasks than this needs them all at once, as a transposition does. */
  private static final int STREAMING_FAN_IN = 6;

  private final Draft draft;
  private final TaskDependencies dependencies;
  private final int shades;
  private final boolean onDisk;
  private final long memoryDoubles;
  private final Cluster[] clusterOfStage;

  /** A union-find forest of tasks, and a copy of it in which a merge is tried. */
  private final int[] parents;

  private final int[] trial;

  /** Stages that share a phase. */
  private static final class Cluster {
    final List<Integer> stages = new ArrayList<>();
    final Set<Cluster> before = new LinkedHashSet<>();
    final Set<Cluster> after = new LinkedHashSet<>();
    int[] tasks = {};
    boolean pinned;
    double time;
    int distanceToEnd;
  }

  /** Tasks that one shade runs together in a phase, by rising number. */
  record Component(int phase, int shade, int[] tasks) {}

  Fusion(Draft draft, boolean[] needed, Request request, long memoryBytes) {
    this.draft = draft;
    shades = request.shades();
    onDisk = request.onDisk();
    memoryDoubles = memoryBytes / Double.BYTES;
    dependencies = new TaskDependencies(draft, needed);
    parents = new int[draft.tasks.size()];
    Arrays.setAll(parents, task -> task);
    trial = new int[parents.length];
    clusterOfStage = new Cluster[draft.stages.size()];
    Arrays.setAll(clusterOfStage, _ -> new Cluster());
    for (int stage = 0; stage < clusterOfStage.length; stage++) {
      Cluster cluster = clusterOfStage[stage];
      cluster.stages.add(stage);
      cluster.tasks =
          dependencies.tasksOfStage.get(stage).stream().mapToInt(task -> task).toArray();
      cluster.pinned =
          cluster.tasks.length > 0 && draft.tasks.get(cluster.tasks[0]).shade() != Draft.NONE;
      connect(cluster.tasks, cluster, cluster, parents);
      cluster.time = time(components(cluster.tasks, parents));
      if (draft.stages.get(stage) != Draft.NONE) {
        link(clusterOfStage[draft.stages.get(stage)], cluster);
      }
    }
    dependencies.edges.forEach(edge -> link(clusterOfStage[edge.from], clusterOfStage[edge.to]));
  }

  private static void link(Cluster from, Cluster to) {
    from.after.add(to);
    to.before.add(from);
  }

  /** The components of every phase, with their shades, in the order that they run. */
  List<Component> components() {
    dependencies.edges.stream()
        .sorted(
            Comparator.<Edge>comparingLong(edge -> -edge.doubles)
                .thenComparingInt(edge -> edge.to)
                .thenComparingInt(edge -> edge.from))
        .forEach(this::tryMerge);
    if (onDisk) {
      mergeReaders();
    }
    List<Cluster> clusters = inOrder();
    int last = clusters.stream().mapToInt(cluster -> cluster.distanceToEnd).max().orElse(0);
    List<Component> all = new ArrayList<>();
    double[] loads = new double[shades];
    int phase = -1;
    for (Cluster cluster : clusters) {
      if (last - cluster.distanceToEnd != phase) {
        phase = last - cluster.distanceToEnd;
        Arrays.fill(loads, 0);
      }
      if (cluster.pinned) {
        for (int task : cluster.tasks) {
          all.add(new Component(phase, draft.tasks.get(task).shade(), new int[] {task}));
          loads[all.getLast().shade] += dependencies.weights[task];
        }
        continue;
      }
      List<int[]> components = components(cluster.tasks, parents);
      int[] dealt = deal(components, loads);
      for (int i = 0; i < dealt.length; i++) {
        all.add(new Component(phase, dealt[i], components.get(i)));
      }
    }
    return all;
  }

  /** Each cluster runs as late as it can, so that what it makes is needed soon. */
  private List<Cluster> inOrder() {
    List<Cluster> clusters = Arrays.stream(clusterOfStage).distinct().toList();
    Map<Cluster, Integer> waiting = new LinkedHashMap<>();
    clusters.forEach(cluster -> waiting.put(cluster, cluster.after.size()));
    Deque<Cluster> ready =
        new ArrayDeque<>(clusters.stream().filter(cluster -> cluster.after.isEmpty()).toList());
    int done = 0;
    for (; !ready.isEmpty(); done++) {
      Cluster cluster = ready.poll();
      for (Cluster earlier : cluster.before) {
        earlier.distanceToEnd = Math.max(earlier.distanceToEnd, cluster.distanceToEnd + 1);
        if (waiting.merge(earlier, -1, Integer::sum) == 0) {
          ready.add(earlier);
        }
      }
    }
    if (done < clusters.size()) {
      throw new InputException("an operation has a stage that reads a later one");
    }
    return clusters.stream()
        .sorted(Comparator.comparingInt(cluster -> -cluster.distanceToEnd))
        .toList();
  }

  private void tryMerge(Edge edge) {
    Cluster first = clusterOfStage[edge.from];
    Cluster second = clusterOfStage[edge.to];
    if (first == second || first.pinned || second.pinned || hasDetour(first, second)) {
      return;
    }
    int[] tasks = startTrial(first, second);
    connect(second.tasks, first, second, trial);
    List<int[]> components = components(tasks, trial);
    if (edge.fanIn <= STREAMING_FAN_IN || 2 * edge.doubles <= memoryDoubles * components.size()) {
      mergeIfFaster(first, second, tasks, time(components), 2 * edge.doubles);
    }
  }

  /** Merges clusters that stream the same inputs and do not depend on each other. */
  private void mergeReaders() {
    Map<List<Integer>, List<SharedInput>> byStages = new LinkedHashMap<>();
    for (SharedInput input : dependencies.sharedInputs) {
      List<Integer> stages =
          List.of(
              draft.tasks.get(input.firstTask()).stage(),
              draft.tasks.get(input.secondTask()).stage());
      byStages.computeIfAbsent(stages, _ -> new ArrayList<>()).add(input);
    }
    byStages.forEach(
        (stages, inputs) -> {
          Cluster first = clusterOfStage[stages.getFirst()];
          Cluster second = clusterOfStage[stages.getLast()];
          if (first.pinned
              || second.pinned
              || leadsTo(List.of(first), second)
              || leadsTo(List.of(second), first)) {
            return;
          }
          int[] tasks = startTrial(first, second);
          inputs.forEach(
              input -> trial[root(input.secondTask(), trial)] = root(input.firstTask(), trial));
          long doubles = inputs.stream().mapToLong(SharedInput::doubles).sum();
          mergeIfFaster(first, second, tasks, time(components(tasks, trial)), doubles);
        });
  }

  /** The tasks of both, as they are joined so far. */
  private int[] startTrial(Cluster first, Cluster second) {
    int[] tasks = Arrays.copyOf(first.tasks, first.tasks.length + second.tasks.length);
    System.arraycopy(second.tasks, 0, tasks, first.tasks.length, second.tasks.length);
    Arrays.sort(tasks);
    Arrays.stream(tasks).forEach(task -> trial[task] = parents[task]);
    return tasks;
  }

  private void mergeIfFaster(
      Cluster first, Cluster second, int[] tasks, double time, long savedDoubles) {
    double moves =
        onDisk
            ? FLOPS_PER_DOUBLE_ON_DISK * savedDoubles
            : TaskDependencies.FLOPS_PER_MOVED_DOUBLE * savedDoubles / shades;
    if (time > first.time + second.time + (moves + FLOPS_PER_BARRIER)) {
      return;
    }
    Arrays.stream(tasks).forEach(task -> parents[task] = trial[task]);
    first.tasks = tasks;
    first.time = time;
    first.stages.addAll(second.stages);
    second.stages.forEach(stage -> clusterOfStage[stage] = first);
    for (Cluster earlier : second.before) {
      earlier.after.remove(second);
      if (earlier != first) {
        link(earlier, first);
      }
    }
    for (Cluster later : second.after) {
      later.before.remove(second);
      link(first, later);
    }
  }

  /** Whether a third cluster lies between two, so that merging them would make a cycle. */
  private static boolean hasDetour(Cluster from, Cluster to) {
    if (from.after.size() == 1 || to.before.size() == 1) {
      return false;
    }
    return leadsTo(from.after.stream().filter(next -> next != to).toList(), to);
  }

  /** Whether a cluster is among some others, or comes after one of them. */
  private static boolean leadsTo(List<Cluster> starts, Cluster to) {
    Set<Cluster> seen = new HashSet<>(starts);
    for (Deque<Cluster> open = new ArrayDeque<>(seen); !open.isEmpty() && !seen.contains(to); ) {
      open.pop().after.stream().filter(seen::add).forEach(open::push);
    }
    return seen.contains(to);
  }

  /** Joins some tasks with those that they read in either of two clusters. */
  private void connect(int[] tasks, Cluster first, Cluster second, int[] forest) {
    for (int task : tasks) {
      for (int producer : dependencies.producers[task]) {
        Cluster own = clusterOfStage[draft.tasks.get(producer).stage()];
        if (own == first || own == second) {
          forest[root(task, forest)] = root(producer, forest);
        }
      }
    }
  }

  private static int root(int task, int[] forest) {
    int at = task;
    while (forest[at] != at) {
      forest[at] = forest[forest[at]];
      at = forest[at];
    }
    return at;
  }

  private static List<int[]> components(int[] tasks, int[] forest) {
    Map<Integer, List<Integer>> byRoot = new LinkedHashMap<>();
    for (int task : tasks) {
      byRoot.computeIfAbsent(root(task, forest), _ -> new ArrayList<>(2)).add(task);
    }
    List<int[]> components = new ArrayList<>();
    for (List<Integer> members : byRoot.values()) {
      int[] component = new int[members.size()];
      Arrays.setAll(component, members::get);
      components.add(component);
    }
    return components;
  }

  private double time(List<int[]> components) {
    double[] loads = new double[shades];
    deal(components, loads);
    return Arrays.stream(loads).max().orElse(0);
  }

  /**
   * Each shade takes an equal run of the components, so that alike phases leave a value with the
   * shade that reads it next. Where they are few, each goes to the idlest shade. So it does on a
   * disk, where neighbours that run side by side share their requests.
   */
  private int[] deal(List<int[]> components, double[] loads) {
    double[] weights = new double[components.size()];
    double total = 0;
    for (int i = 0; i < weights.length; i++) {
      for (int task : components.get(i)) {
        weights[i] += dependencies.weights[task];
      }
      total += weights[i];
    }
    int[] dealt = new int[weights.length];
    double before = 0;
    for (int i = 0; i < dealt.length; i++) {
      dealt[i] =
          dealt.length <= shades || onDisk
              ? idlest(loads)
              : Math.min(shades - 1, (int) ((before + weights[i] / 2) / total * shades));
      loads[dealt[i]] += weights[i];
      before += weights[i];
    }
    return dealt;
  }

  private static int idlest(double[] loads) {
    int idlest = 0;
    for (int shade = 1; shade < loads.length; shade++) {
      idlest = loads[shade] < loads[idlest] ? shade : idlest;
    }
    return idlest;
  }
}
