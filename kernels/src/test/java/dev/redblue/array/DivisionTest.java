package dev.redblue.array;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.runtime.RedBlue;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A reciprocal would be quicker for one divisor, but is off at both ends of the range. */
class DivisionTest {
  @AutoClose private static final RedBlue RUNTIME = Fixtures.open();

  @ParameterizedTest
  @EnumSource(names = {"FLOAT32", "FLOAT64"})
  void eachRowOverItsOwnNumberIsJavasQuotient(ElementType type) {
    boolean single = type.isSingle();
    double[] x = numbers(single);
    int n = x.length;
    ArrayProgram program = new ArrayProgram();
    Array quotients = program.input("a", type, 1, n).dividedBy(program.input("b", type, n, 1));
    double[] doubles = new double[n * n];
    float[] floats = new float[n * n];
    float[] narrow = new float[n];
    for (int i = 0; i < n; i++) {
      narrow[i] = (float) x[i];
    }
    try (ArrayPlan plan = program.plan(RUNTIME, Fixtures.OPTIONS, quotients)) {
      var _ = single ? plan.run(narrow, narrow, floats) : plan.run(x, x, doubles);
    }

    List<String> faults = new ArrayList<>();
    for (int i = 0; i < n * n; i++) {
      double a = x[i % n];
      double b = x[i / n];
      double expected = single ? (float) (a / b) : a / b;
      double actual = single ? floats[i] : doubles[i];
      if (Double.compare(actual, expected) != 0) {
        faults.add(a + " / " + b + " is " + actual + ", not " + expected);
      }
    }
    assertThat(faults).isEmpty();
  }

  private static double[] numbers(boolean single) {
    SplittableRandom random = new SplittableRandom(1);
    DoubleStream.Builder all = DoubleStream.builder();
    DoubleStream.of(0, 1, 3, 49, Double.NaN, Double.POSITIVE_INFINITY).forEach(all);
    all.add(single ? Float.MAX_VALUE : Double.MAX_VALUE);
    all.add(single ? Float.MIN_VALUE : Double.MIN_VALUE);
    all.add(single ? Float.MIN_NORMAL : Double.MIN_NORMAL);
    all.add(single ? Math.nextDown(1f) : Math.nextDown(1.0));
    DoubleStream.of(3.1187474e38, 0.91651756, 1e-310, 1e-40).forEach(all);
    for (int i = 0; i < 100; i++) {
      all.add(random.nextDouble(4));
      all.add(Math.scalb(random.nextDouble(), random.nextInt(-150, 128) * (single ? 1 : 8)));
    }
    return all.build()
        .map(x -> single ? (float) x : x)
        .flatMap(x -> DoubleStream.of(x, -x))
        .toArray();
  }
}
