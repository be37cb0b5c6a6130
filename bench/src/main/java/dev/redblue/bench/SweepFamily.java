package dev.redblue.bench;

import dev.redblue.array.ElementType;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Shapes that share a peer and a target.
 *
 * @param mean what the geometric mean of the ratios should reach
 * @param least what each ratio should reach
 */
record SweepFamily(
    String name, String title, String peer, double mean, double least, List<SweepCase> cases) {
  private static final int[] CUBES = {32, 48, 64, 100, 128, 200, 256, 500, 1000, 1024};
  private static final int[][] THIN = {
    {1, 4000, 4000},
    {4000, 4000, 1},
    {500, 500, 1},
    {100_000, 32, 32},
    {32, 100_000, 32},
    {32, 32, 100_000},
    {2000, 8, 2000},
    {8, 2000, 2000},
    {2000, 2000, 8}
  };

  static List<SweepFamily> all() {
    List<SweepCase> factors =
        IntStream.of(64, 100, 256, 500, 1024, 2000).mapToObj(DenseCases::cholesky).toList();
    List<SweepCase> calls = IntStream.of(16, 64, 256, 1024).mapToObj(DenseCases::oneCall).toList();
    return List.of(
        products("float64", ElementType.FLOAT64),
        products("float32", ElementType.FLOAT32),
        new SweepFamily("cholesky", "Cholesky", OpenBlas.NAME, 1, 0.7, factors),
        new SweepFamily("fft", "Transforms", Fftw.NAME, 1.1, 0.7, transforms()),
        new SweepFamily("calls", "One call", DenseCases.PLAN, 1 / 1.1, 1 / 1.1, calls));
  }

  private static SweepFamily products(String name, ElementType type) {
    Stream<int[]> cubes = IntStream.of(CUBES).mapToObj(n -> new int[] {n, n, n});
    List<SweepCase> cases =
        Stream.concat(cubes, Stream.of(THIN))
            .map(sides -> DenseCases.product(type, sides[0], sides[1], sides[2]))
            .toList();
    return new SweepFamily(name, "Products in " + name, OpenBlas.NAME, 1, 0.7, cases);
  }

  private static List<SweepCase> transforms() {
    IntStream powers = IntStream.of(10, 11, 12, 14, 16, 18, 20, 22, 24).map(bits -> 1 << bits);
    IntStream others = IntStream.of(1000, 6561, 44_100, 1009, 100_003);
    return Stream.of(
            IntStream.concat(powers, others).mapToObj(n -> TransformCases.lines(1, n)),
            IntStream.of(4096, 1 << 16, 1 << 20).mapToObj(TransformCases::real),
            Stream.of(TransformCases.grid(128, 128), TransformCases.grid(1080, 1920)),
            Stream.of(TransformCases.lines(4096, 64), TransformCases.lines(256, 1000)))
        .flatMap(cases -> cases)
        .toList();
  }
}
