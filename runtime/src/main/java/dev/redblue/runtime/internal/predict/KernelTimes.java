package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.internal.SliceKernel;
import dev.redblue.runtime.internal.TaskTable;
import org.jspecify.annotations.Nullable;

/** The seconds that each node's kernel takes, for one number of shades at work. */
final class KernelTimes {
  private static final int MOST_COPIES = 1 << 14;

  /** A class with less of the work than this is timed on hot values only. */
  private static final double MINOR_SHARE = 0.02;

  private static final double EDGE_MISSES = 0.7;

  private final Calibrator calibrator;
  private final TaskTable tasks;
  private final KernelClasses classes;
  private final double @Nullable [] timed;
  private final int shades;
  private final DistanceScale distances;
  private final @Nullable Price[][] timings;

  /** The times of kernels without a family are taken from {@code timed}, or else guessed. */
  KernelTimes(
      Calibrator calibrator,
      TaskTable tasks,
      KernelClasses classes,
      double @Nullable [] timed,
      int shades,
      DistanceScale distances) {
    this.calibrator = calibrator;
    this.tasks = tasks;
    this.classes = classes;
    this.timed = timed;
    this.shades = shades;
    this.distances = distances;
    timings = new Price[classes.samples().length][distances.count()];
  }

  /** Whether the node's time is a guess. */
  boolean isGuessed(int node) {
    return timed == null && hasKernel(node) && classes.classOf()[node] == KernelClasses.NONE;
  }

  /** The time with all of the node's values at a level. */
  double seconds(int node, double level) {
    int kind = classes.classOf()[node];
    long work = tasks.graph().work(node);
    if (kind == KernelClasses.NONE) {
      return !hasKernel(node) ? 0 : timed == null ? work * TypicalTimes.GUESSED_WORK : timed[node];
    }
    long sampleWork = tasks.graph().work(classes.samples()[kind]);
    double scale = sampleWork == 0 ? 1 : (double) work / sampleWork;
    double heeded = classes.shares()[kind] < MINOR_SHARE ? 0 : level;
    return scale * DistanceScale.between(heeded, at -> atLevel(kind, at));
  }

  /** The relative spread of the time with hot values. */
  double spread(int node) {
    int kind = classes.classOf()[node];
    return kind == KernelClasses.NONE ? 0 : timing(kind, 0).spread();
  }

  private boolean hasKernel(int node) {
    return !tasks.isInput(node) && !(tasks.kernel(node) instanceof SliceKernel);
  }

  /** The second-level cache is timed once, and its edge lies between that and the next level. */
  private double atLevel(int kind, int level) {
    if (level == DistanceScale.CACHE_EDGE && level + 1 < distances.count()) {
      return (1 - EDGE_MISSES) * atLevel(kind, level - 1) + EDGE_MISSES * atLevel(kind, level + 1);
    }
    return timing(kind, level == DistanceScale.CACHE_EDGE - 1 ? level - 1 : level).seconds();
  }

  private Price timing(int kind, int level) {
    Price timing = timings[kind][level];
    if (timing == null) {
      int sample = classes.samples()[kind];
      long bytes = Math.max(1, KernelProbe.bytes(tasks, sample));
      int copies = level == 0 ? 1 : Math.clamp(distances.bytes(level) / bytes, 1, MOST_COPIES);
      timing = calibrator.kernel(tasks, sample, shades, copies);
      timings[kind][level] = timing;
    }
    return timing;
  }
}
