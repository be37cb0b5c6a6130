package dev.redblue.bench.validate;

import static dev.redblue.array.Functions.abs;
import static dev.redblue.array.Functions.cholesky;
import static dev.redblue.array.Functions.exp;
import static dev.redblue.array.Functions.irfft;
import static dev.redblue.array.Functions.irfft2;
import static dev.redblue.array.Functions.maximum;
import static dev.redblue.array.Functions.rfft;
import static dev.redblue.array.Functions.rfft2;
import static dev.redblue.array.Functions.solveTriangular;
import static dev.redblue.array.Functions.sqrt;
import static dev.redblue.array.Functions.tanh;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayPlan;
import dev.redblue.array.ArrayProgram;
import dev.redblue.array.ArrayView;
import dev.redblue.array.ElementType;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.Sync;
import dev.redblue.runtime.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A workload or an array program at a random shape and type, with random options.
 *
 * @param name its first word is its family
 * @param planner makes its data, and then plans it in any way
 */
record RandomCase(
    String name,
    Store store,
    PlanOptions options,
    Supplier<BiFunction<RedBlue, PlanOptions, Runner>> planner) {
  /** A plan with its data. */
  record Runner(Plan plan, Runnable endToEnd, Runnable load) {}

  /** Half leave k to the planner, and two thirds r. */
  static RandomCase draw(SplittableRandom random, int cores) {
    RandomCase work = random.nextBoolean() ? workload(random) : program(random);
    PlanOptions options = PlanOptions.defaults().withSync(Sync.values()[random.nextInt(2)]);
    String name = work.name;
    if (random.nextBoolean()) {
      options = options.withShades(random.nextInt(1, cores + 1));
    }
    if (random.nextInt(3) == 0) {
      int kibibytes = between(random, 256, 8192);
      options = options.withFastMemory(1024L * kibibytes);
      name += "-in-" + kibibytes + "k";
    }
    return new RandomCase(name, Store.values()[random.nextInt(2)], options, work.planner);
  }

  /** Evenly on a logarithmic scale. */
  private static int between(SplittableRandom random, int least, int most) {
    return (int) Math.round(Math.exp(random.nextDouble(Math.log(least), Math.log(most))));
  }

  /** A transform's length, with no prime factor above 5. */
  private static int smooth(SplittableRandom random, int least, int most) {
    int odd = List.of(1, 1, 1, 3, 5, 9, 15).get(random.nextInt(7));
    return odd * Integer.highestOneBit(Math.max(2, between(random, least, most) / odd));
  }

  private static RandomCase workload(SplittableRandom random) {
    int[] n = IntStream.range(0, 3).map(_ -> between(random, 24, 1500)).toArray();
    int length =
        random.nextInt(4) == 0 ? between(random, 1000, 200_000) : smooth(random, 1 << 10, 1 << 22);
    int rows = smooth(random, 32, 1500);
    int steps = between(random, 2, 64);
    int unknowns = between(random, 2000, 100_000);
    return switch (random.nextInt(7)) {
      case 0, 1 ->
          of(
              "matmul-%sx%sx%s".formatted(n[0], n[1], n[2]),
              () -> Workloads.product(n[0], n[1], n[2]));
      case 2 -> of("fft-" + length, () -> Workloads.fft(1, length, false));
      case 3 ->
          of(
              "fft-%sx%s".formatted(rows, length % 1000 * 2 + 2),
              () -> Workloads.fft(rows, length % 1000 * 2 + 2, true));
      case 4 -> of("cholesky-" + (n[0] + n[1]), () -> Workloads.cholesky(n[0] + n[1]));
      case 5 ->
          of(
              "stencil-%sx%sx%s".formatted(2 * n[0], 2 * n[1], steps),
              () -> Workloads.stencil(2 * n[0], 2 * n[1], steps));
      default ->
          of(
              "trisolve-%sx%s".formatted(unknowns, steps / 2),
              () -> Workloads.randomTrisolve(unknowns, 8, Subject.SEED, steps / 2));
    };
  }

  private static RandomCase of(String name, Supplier<Workload> maker) {
    return new RandomCase(
        name,
        Store.ARENA,
        PlanOptions.defaults(),
        () -> {
          Workload workload = maker.get();
          List<MemorySegment> operands =
              workload.operandLengths().stream()
                  .map(length -> MemorySegment.ofArray(new double[Math.toIntExact(length)]))
                  .toList();
          workload.randomize(Subject.SEED, operands);
          MemorySegment result =
              MemorySegment.ofArray(new double[Math.toIntExact(workload.resultLength())]);
          return (runtime, options) -> {
            WorkloadPlan planned =
                Workloads.fastest(runtime, workload, options, OptionalInt.empty());
            Transfer feed = planned.feed(operands);
            Transfer drain = planned.drain(result);
            return new Runner(
                planned.plan(),
                () -> planned.plan().run(feed, drain),
                () -> planned.plan().load(feed));
          };
        });
  }

  private static RandomCase program(SplittableRandom random) {
    ElementType type = random.nextBoolean() ? ElementType.FLOAT32 : ElementType.FLOAT64;
    int tall = between(random, 64, 4000);
    int wide = between(random, 16, 600);
    int length = smooth(random, 1 << 10, 1 << 21);
    int[] grid = {smooth(random, 32, 1200), smooth(random, 32, 1200)};
    int[] table = {tall, wide};
    return switch (random.nextInt(7)) {
      case 0 ->
          of(
              "convolution",
              type,
              x -> irfft(rfft(x.get(0)).times(rfft(x.get(1))), length, 0),
              new int[] {length},
              new int[] {length});
      case 1 ->
          of("spectral", type, x -> irfft2(rfft2(x.get(0)).times(0.5), grid[0], grid[1]), grid);
      case 2 ->
          of(
              "attention",
              type,
              RandomCase::attention,
              new int[] {tall / 2, wide / 4},
              new int[] {tall / 2, wide / 4});
      case 3 ->
          of(
              "layers",
              type,
              x -> tanh(maximum(x.get(0).matmul(x.get(1)), 0).matmul(x.get(1))),
              table,
              new int[] {wide, wide});
      case 4 ->
          of(
              "ridge",
              type,
              RandomCase::ridge,
              new int[] {tall + 2 * wide, wide},
              new int[] {tall + 2 * wide});
      case 5 ->
          of(
              "standardise",
              type,
              x ->
                  x.get(0)
                      .minus(x.get(0).mean(0))
                      .dividedBy(sqrt(x.get(0).times(x.get(0)).mean(0))),
              table);
      default ->
          of(
              "elementwise",
              type,
              x -> exp(x.get(0)).times(x.get(1)).plus(abs(x.get(0))).sum(1),
              table,
              table);
    };
  }

  private static Array attention(List<Array> x) {
    Array scores = exp(x.get(0).matmul(x.get(1).transposed()).times(0.1));
    return scores.dividedBy(scores.sum(1, true)).matmul(x.get(1));
  }

  private static Array ridge(List<Array> x) {
    Array factor = cholesky(x.get(0).transposed().matmul(x.get(0)));
    return solveTriangular(
        factor.transposed(),
        solveTriangular(factor, x.get(0).transposed().matmul(x.get(1)), true),
        false);
  }

  private static RandomCase of(
      String family, ElementType type, Function<List<Array>, Array> body, int[]... shapes) {
    String sides =
        Arrays.stream(shapes[0]).mapToObj(String::valueOf).collect(Collectors.joining("x"));
    return new RandomCase(
        family + "-" + sides + "-" + type,
        Store.ARENA,
        PlanOptions.defaults(),
        () -> {
          ArrayProgram program = new ArrayProgram();
          List<Array> inputs =
              IntStream.range(0, shapes.length)
                  .mapToObj(i -> program.input("x" + i, type, shapes[i]))
                  .toList();
          Array result = body.apply(inputs);
          SplittableRandom random = new SplittableRandom(Subject.SEED);
          ArrayView[] views =
              Stream.concat(inputs.stream(), Stream.of(result))
                  .map(array -> values(array, random))
                  .toArray(ArrayView[]::new);
          return (runtime, options) -> {
            ArrayPlan plan = program.plan(runtime, options, result);
            return new Runner(
                plan.plan(),
                () -> plan.run(views),
                () -> plan.load(Arrays.copyOf(views, inputs.size())));
          };
        });
  }

  private static ArrayView values(Array array, SplittableRandom random) {
    double[] doubles = random.doubles(array.shape().elements(), -1, 1).toArray();
    float[] floats = new float[array.type().isSingle() ? doubles.length : 0];
    IntStream.range(0, floats.length).forEach(i -> floats[i] = (float) doubles[i]);
    return array.type().isSingle() ? ArrayView.of(floats) : ArrayView.of(doubles);
  }
}
