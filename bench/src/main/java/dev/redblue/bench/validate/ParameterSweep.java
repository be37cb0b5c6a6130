package dev.redblue.bench.validate;

import dev.redblue.kernels.internal.TilingRequest;
import dev.redblue.kernels.internal.dense.CholeskyWorkload;
import dev.redblue.kernels.internal.dense.ProductWorkload;
import dev.redblue.kernels.internal.fft.FftWorkload;
import dev.redblue.kernels.internal.stencil.StencilWorkload;
import dev.redblue.kernels.internal.trisolve.LowerTriangle;
import dev.redblue.kernels.internal.trisolve.TrisolveWorkload;
import dev.redblue.kernels.support.Workload;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.OptionalLong;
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
  private final long cacheBytes;
  private final Map<String, Supplier<Subject>> subjects = new HashMap<>();
  private final Set<Configuration> configurations = new LinkedHashSet<>();

  /** A sweep that compares one shade with so many. */
  ParameterSweep(int shades, long cacheBytes) {
    this.shades = shades;
    this.cacheBytes = cacheBytes;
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

    TilingRequest tile = request(OptionalLong.empty(), OptionalInt.of(96));
    Configuration tiled = graph(PRODUCT, () -> Subject.of(product(PRODUCT_SIDE), tile));
    add(tiled.r(1), tiled.r(2), tiled.r(4), tiled.r(8), tiled.r(16), tiled.r(32));
    addComparison(tiled.r(2));
    add(tiled.by("greedy").r(4), tiled.by("baseline").r(1), tiled.r(4).relaxed());
    add(tiled.r(1).chronicle(), tiled.r(8).chronicle());

    Configuration large = workload("matmul-2048", () -> product(2048));
    add(large.chronicle(), large.relaxed());
  }

  private void transforms() {
    Configuration small = workload("fft-2^16", () -> new FftWorkload(1, 1 << 16, false));
    add(small, small.k(1));
    addStrategies(workload("fft-2^20", () -> new FftWorkload(1, FFT_LENGTH, false)));
    // An FFT uses more memory by taking fewer passes, which is another graph.
    for (int kibibytes : new int[] {32, 128, 1024}) {
      TilingRequest bound = request(OptionalLong.of((long) kibibytes * KIB), OptionalInt.empty());
      add(
          graph(
              BOUNDED_FFT + kibibytes + "k",
              () -> Subject.of(new FftWorkload(1, FFT_LENGTH, false), bound)));
    }
    add(workload("fft-2^22", () -> new FftWorkload(1, 1 << 22, false)).chronicle());
    add(workload("fft-1000x1500", () -> new FftWorkload(1000, 1500, true)).chronicle());
  }

  private void otherWorkloads() {
    addStrategies(workload("cholesky-1536", () -> new CholeskyWorkload(1536)));
    Configuration cholesky = workload("cholesky-3000", () -> new CholeskyWorkload(3000));
    add(cholesky.chronicle(), cholesky.relaxed());

    addStrategies(workload("stencil-1024x32", () -> new StencilWorkload(1024, 1024, 32)));
    add(workload("stencil-3000x48", () -> new StencilWorkload(3000, 3000, 48)).chronicle());

    addStrategies(workload("trisolve-50000x16", () -> trisolve(50_000, 16)));
    add(workload("trisolve-300000x1", () -> trisolve(300_000, 1)).chronicle());
  }

  /** Barriers weigh most in the first, and moves in the second. */
  private void syntheticGraphs() {
    for (Configuration auto :
        List.of(
            workload("layers-fine", () -> new RandomLayers(32, 100).workload(200, 256)),
            workload("layers-coarse", () -> new RandomLayers(24, 30).workload(2000, 32 * KIB)))) {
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
    TilingRequest open = request(OptionalLong.empty(), OptionalInt.empty());
    return graph(name, () -> Subject.of(workload.get(), open));
  }

  private Configuration graph(String name, Supplier<Subject> subject) {
    subjects.put(name, subject);
    return Configuration.of(name, shades);
  }

  private TilingRequest request(OptionalLong memory, OptionalInt tile) {
    return new TilingRequest(shades, memory, tile, cacheBytes);
  }

  private static Workload product(int side) {
    return new ProductWorkload(side, side, side);
  }

  private static Workload trisolve(int rows, int rightHandSides) {
    return new TrisolveWorkload(LowerTriangle.random(rows, 8, Subject.SEED), rightHandSides);
  }
}
