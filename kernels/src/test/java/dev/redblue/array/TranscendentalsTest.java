package dev.redblue.array;

import static dev.redblue.array.ElementType.FLOAT32;
import static dev.redblue.array.ElementType.FLOAT64;
import static dev.redblue.array.Fixtures.OPTIONS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.runtime.RedBlue;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The functions that have vector code of their own, against {@link Math}. */
class TranscendentalsTest {
  private static final int ULPS = 4;

  /** With the places where either precision overflows, vanishes or turns subnormal. */
  private static final double[] SPECIAL = {
    0,
    1,
    2,
    0.5,
    Math.sqrt(2),
    Math.sqrt(0.5),
    Math.log(2) / 2,
    9,
    19,
    20,
    1e10,
    1e300,
    Double.NaN,
    Double.POSITIVE_INFINITY,
    Double.MAX_VALUE,
    Double.MIN_NORMAL,
    Double.MIN_VALUE,
    Float.MAX_VALUE,
    Float.MIN_NORMAL,
    Float.MIN_VALUE,
    Math.log(Double.MAX_VALUE),
    Math.log(Double.MIN_NORMAL),
    Math.log(Double.MIN_VALUE),
    745.2,
    Math.log(Float.MAX_VALUE),
    Math.log(Float.MIN_NORMAL),
    Math.log(Float.MIN_VALUE),
    104
  };

  @AutoClose private static final RedBlue RUNTIME = Fixtures.open();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void expIsWithinAFewUlps(boolean single) {
    check(single, Functions::exp, Math::exp);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void logIsWithinAFewUlps(boolean single) {
    check(single, Functions::log, Math::log);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void tanhIsWithinAFewUlps(boolean single) {
    check(single, Functions::tanh, Math::tanh);
  }

  private static double[] arguments(boolean single) {
    SplittableRandom random = new SplittableRandom(1);
    DoubleStream.Builder all = DoubleStream.builder();
    for (double x : SPECIAL) {
      all.add(x).add(single ? Math.nextUp((float) x) : Math.nextUp(x));
      all.add(single ? Math.nextDown((float) x) : Math.nextDown(x));
    }
    for (int i = 0; i < 2000; i++) {
      all.add(
          single
              ? Float.intBitsToFloat(random.nextInt())
              : Double.longBitsToDouble(random.nextLong()));
      all.add(random.nextDouble(single ? 110 : 750)).add(random.nextDouble(3));
      all.add(1 + Math.scalb(random.nextDouble(-1, 1), -random.nextInt(50)));
      all.add(Math.scalb(random.nextDouble(), -random.nextInt(60)));
    }
    return all.build()
        .map(x -> single ? (float) x : x)
        .flatMap(x -> DoubleStream.of(x, -x))
        .toArray();
  }

  private static void check(boolean single, UnaryOperator<Array> ours, DoubleUnaryOperator math) {
    double[] x = arguments(single);
    Array input = new ArrayProgram().input("x", FLOAT64, x.length);
    double[] y =
        single ? inFloats(ours, x) : Fixtures.evaluate(RUNTIME, OPTIONS, ours.apply(input), x);
    List<String> faults = new ArrayList<>();
    for (int i = 0; i < x.length; i++) {
      double exact = math.applyAsDouble(x[i]);
      double expected = single ? (float) exact : exact;
      double ulp = single ? Math.ulp((float) exact) : Math.ulp(exact);
      boolean close =
          Double.isFinite(expected)
              && x[i] != 0
              && expected != 0
              && Math.abs(y[i] - expected) <= ULPS * ulp;
      boolean vanishes = expected == 0 && x[i] < -100 && y[i] == ulp;
      if (Double.compare(y[i], expected) != 0 && !close && !vanishes) {
        faults.add("f(" + x[i] + ") is " + y[i] + ", not " + expected);
      }
    }
    assertThat(faults).isEmpty();
  }

  private static double[] inFloats(UnaryOperator<Array> function, double[] arguments) {
    float[] x = new float[arguments.length];
    for (int i = 0; i < x.length; i++) {
      x[i] = (float) arguments[i];
    }
    float[] y = new float[x.length];
    ArrayProgram program = new ArrayProgram();
    Array result = function.apply(program.input("x", FLOAT32, x.length));
    try (ArrayPlan plan = program.plan(RUNTIME, OPTIONS, result)) {
      plan.run(x, y);
    }
    return IntStream.range(0, y.length).mapToDouble(i -> y[i]).toArray();
  }
}
