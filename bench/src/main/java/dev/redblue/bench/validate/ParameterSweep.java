package dev.redblue.bench.validate;

import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.PlanOptions;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;

/** The graphs and configurations of {@code redblue validate}. */
final class ParameterSweep {
  static final int PRODUCT_SIDE = 1152;
  static final String PRODUCT = "matmul-" + PRODUCT_SIDE + "-t96";
  static final int FFT_LENGTH = 1 << 20;
  static final String BOUNDED_FFT = "fft-2^20-in-";
  static final int ZIPPER_GROUP = 64;

  private static final int KIB = 1024;

  private final int shades;
  private final PlanOptions options;
  private final Map<String, Supplier<Subject>> subjects = new HashMap<>();
  private final Set<Configuration> configurations = new LinkedHashSet<>();

  /** A sweep that compares one shade with so many. */
  ParameterSweep(int shades) {
    this.shades = shades;
    options = PlanOptions.defaults().withShades(shades);
    products();
    transforms();
    otherWorkloads();
    syntheticGraphs();
    zippers();
  }

  List<Configuration> configurations() {
    return List.copyOf(configurations);
  }

  /** Builds a graph, with its data. */
  Subject subject(String graph) {
    return Objects.requireNonNull(subjects.get(graph)).get();
  }

  private void products() {
    Configuration small = workload("matmul-384", () -> product(384));
    add(small, small.k(1), small.chronicle(), small.by("greedy").r(1), small.by("baseline").r(1));

    Configuration tiled =
        graph(PRODUCT, () -> Subject.of(product(PRODUCT_SIDE), options, OptionalInt.of(96)));
    add(tiled.r(1), tiled.r(2), tiled.r(4), tiled.r(8), tiled.r(16), tiled.r(32));
    addComparison(tiled.r(2));
    add(tiled.by("greedy").r(4), tiled.by("baseline").r(1), tiled.r(4).relaxed());
    add(tiled.r(1).chronicle(), tiled.r(8).chronicle());

    Configuration large = workload("matmul-2048", () -> product(2048));
    add(large.chronicle(), large.relaxed());
  }

  private void transforms() {
    Configuration small = workload("fft-2^16", () -> Workloads.fft(1, 1 << 16, false));
    add(small, small.k(1));
    addStrategies(workload("fft-2^20", () -> Workloads.fft(1, FFT_LENGTH, false)));
    // An FFT uses more memory by taking fewer passes, which is another graph.
    for (int kibibytes : new int[] {32, 128, 1024}) {
      PlanOptions bound = options.withFastMemory((long) kibibytes * KIB);
      add(
          graph(
              BOUNDED_FFT + kibibytes + "k",
              () -> Subject.of(Workloads.fft(1, FFT_LENGTH, false), bound, OptionalInt.empty())));
    }
    add(workload("fft-2^22", () -> Workloads.fft(1, 1 << 22, false)).chronicle());
    add(workload("fft-1000x1500", () -> Workloads.fft(1000, 1500, true)).chronicle());
  }

  private void otherWorkloads() {
    addStrategies(workload("cholesky-1536", () -> Workloads.cholesky(1536)));
    Configuration cholesky = workload("cholesky-3000", () -> Workloads.cholesky(3000));
    add(cholesky.chronicle(), cholesky.relaxed());

    addStrategies(workload("stencil-1024x32", () -> Workloads.stencil(1024, 1024, 32)));
    add(workload("stencil-3000x48", () -> Workloads.stencil(3000, 3000, 48)).chronicle());

    addStrategies(workload("trisolve-50000x16", () -> trisolve(50_000, 16)));
    add(workload("trisolve-300000x1", () -> trisolve(300_000, 1)).chronicle());
  }

  /** Barriers weigh most in the first, and moves in the second. */
  private void syntheticGraphs() {
    for (Configuration auto :
        List.of(
            graph("layers-fine", () -> new RandomLayers(32, 100).subject(200, 256)),
            graph("layers-coarse", () -> new RandomLayers(24, 30).subject(2000, 32 * KIB)))) {
      addComparison(auto.r(2));
      add(auto.r(16), auto.r(2).chronicle(), auto.r(2).relaxed());
      add(auto.by("greedy").r(1), auto.by("baseline").r(1));
    }
  }

  /** Both groups fit a core's cache, then one does, then neither; the last outgrows most L3s. */
  private void zippers() {
    for (int kibibytes : new int[] {1, 8, 64, 512}) {
      Zipper zipper = new Zipper(ZIPPER_GROUP, Math.max(32, 2048 / kibibytes), kibibytes * KIB);
      Configuration two = graph("zipper-" + kibibytes + "k", zipper::subject).k(2).r(1);
      addComparison(two);
    }
  }

  private void addStrategies(Configuration usual) {
    addComparison(usual.r(1));
    add(usual, usual.chronicle(), usual.relaxed());
    add(usual.by("greedy").r(4), usual.by("baseline").r(1).chronicle());
  }

  /** With one shade that has the same memory, and with one that has the memory of all. */
  private void addComparison(Configuration all) {
    add(all, all.k(1), all.k(1).r(all.memory() * all.shades()));
  }

  private void add(Configuration... more) {
    Collections.addAll(configurations, more);
  }

  private Configuration workload(String name, Supplier<Workload> workload) {
    return graph(name, () -> Subject.of(workload.get(), options, OptionalInt.empty()));
  }

  private Configuration graph(String name, Supplier<Subject> subject) {
    subjects.put(name, subject);
    return Configuration.of(name, shades);
  }

  private static Workload product(int side) {
    return Workloads.product(side, side, side);
  }

  private static Workload trisolve(int rows, int rightHandSides) {
    return Workloads.randomTrisolve(rows, 8, Subject.SEED, rightHandSides);
  }
}
