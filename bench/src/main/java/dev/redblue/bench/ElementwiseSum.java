package dev.redblue.bench;

import static dev.redblue.array.ElementType.FLOAT64;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static jdk.incubator.vector.DoubleVector.SPECIES_PREFERRED;

import dev.redblue.array.Array;
import dev.redblue.array.Functions;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * Ten element-wise steps on two vectors, and a sum: with {@code d = abs(x - y)}, it is {@code
 * sum(maximum(sqrt(d) * exp(x * y * -0.5) + x, y) * d)}.
 */
final class ElementwiseSum implements Computation {
  private static final String BY_HAND = "loop fused by hand";

  private final Values first;
  private final Values second;

  ElementwiseSum(int n) {
    first = Values.random(1, 1, FLOAT64, n);
    second = Values.random(2, 1, FLOAT64, n);
  }

  static ProgramRow row() {
    return new ProgramRow(
        "elementwise",
        "ten element-wise steps and a sum beside one loop fused by hand",
        List.of(new Row.Case("n = 2^24", 1 << 24, List.of())),
        Row.Target.of(Planned.END_TO_END, BY_HAND, 0.8),
        0,
        ElementwiseSum::new);
  }

  @Override
  public Steps steps() {
    Steps steps = new Steps();
    Array x = steps.input("x", first);
    Array y = steps.input("y", second);
    Array distance = steps.apply(Functions::abs, steps.apply(Array::minus, x, y));
    Array exponent = steps.apply(a -> a.times(-0.5), steps.apply(Array::times, x, y));
    Array root = steps.apply(Functions::sqrt, distance);
    Array damped = steps.apply(Array::times, root, steps.apply(Functions::exp, exponent));
    Array greater = steps.apply(Functions::maximum, steps.apply(Array::plus, damped, x), y);
    steps.apply(a -> a.sum(), steps.apply(Array::times, greater, distance));
    return steps;
  }

  @Override
  public List<Peer> peers(Match match, Arena arena) {
    double[] x = first.segment().toArray(JAVA_DOUBLE);
    double[] y = second.segment().toArray(JAVA_DOUBLE);
    double[] total = new double[1];
    Runnable run = () -> total[0] = Chunks.sum(x.length, (from, to) -> sum(x, y, from, to));
    return List.of(new Peer(BY_HAND, run, MemorySegment.ofArray(total)));
  }

  private static double sum(double[] xs, double[] ys, int from, int to) {
    DoubleVector sums = DoubleVector.zero(SPECIES_PREFERRED);
    int end = from + SPECIES_PREFERRED.loopBound(to - from);
    for (int i = from; i < end; i += SPECIES_PREFERRED.length()) {
      DoubleVector x = DoubleVector.fromArray(SPECIES_PREFERRED, xs, i);
      DoubleVector y = DoubleVector.fromArray(SPECIES_PREFERRED, ys, i);
      DoubleVector damping = x.mul(y).mul(-0.5).lanewise(VectorOperators.EXP);
      DoubleVector distance = x.sub(y).abs();
      sums = sums.add(distance.sqrt().mul(damping).add(x).max(y).mul(distance));
    }
    double sum = sums.reduceLanes(VectorOperators.ADD);
    for (int i = end; i < to; i++) {
      double distance = Math.abs(xs[i] - ys[i]);
      double damped = Math.sqrt(distance) * Math.exp(xs[i] * ys[i] * -0.5);
      sum += Math.max(damped + xs[i], ys[i]) * distance;
    }
    return sum;
  }
}
