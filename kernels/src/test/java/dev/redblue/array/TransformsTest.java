package dev.redblue.array;

import static dev.redblue.array.ElementType.FLOAT64;
import static dev.redblue.array.Fixtures.OPTIONS;
import static dev.redblue.array.Fixtures.uniform;
import static dev.redblue.array.Functions.fft;
import static dev.redblue.array.Functions.fft2;
import static dev.redblue.array.Functions.ifft;
import static dev.redblue.array.Functions.ifft2;
import static dev.redblue.array.Functions.irfft;
import static dev.redblue.array.Functions.irfft2;
import static dev.redblue.array.Functions.rfft;
import static dev.redblue.array.Functions.rfft2;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.redblue.array.Plain.Complex;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Every transform against its definition, in ample fast memory, in little, and in the least. */
class TransformsTest {
  /** Powers of two, each radix, odd and even halves, and prime factors on both sides of 61. */
  private static final int[] LENGTHS = {
    1, 2, 3, 4, 5, 6, 7, 8, 15, 16, 18, 49, 61, 64, 67, 122, 134, 243, 256, 360, 1001, 1024
  };

  @AutoClose private static final RedBlue RUNTIME = Fixtures.open();
  private final SplittableRandom random = new SplittableRandom(1);

  enum Kind {
    FFT,
    IFFT,
    RFFT,
    IRFFT;

    ElementType input(boolean single) {
      return ElementType.of(single, this != RFFT);
    }

    int extent(int length) {
      return this == IRFFT ? length / 2 + 1 : length;
    }

    Array along(Array x, int length, int axis) {
      return switch (this) {
        case FFT -> fft(x, length, axis);
        case IFFT -> ifft(x, length, axis);
        case RFFT -> rfft(x, length, axis);
        case IRFFT -> irfft(x, length, axis);
      };
    }

    Array grid(Array x, int rows, int columns) {
      return switch (this) {
        case FFT -> fft2(x, rows, columns);
        case IFFT -> ifft2(x, rows, columns);
        case RFFT -> rfft2(x, rows, columns);
        case IRFFT -> irfft2(x, rows, columns);
      };
    }

    Plain ofRows(Plain x, int length) {
      return switch (this) {
        case FFT, IFFT -> x.resized(length).transform(this == IFFT);
        case RFFT -> x.resized(length).transform(false).resized(length / 2 + 1);
        case IRFFT -> x.realInverse(length);
      };
    }
  }

  @ParameterizedTest
  @EnumSource
  void ofOneLine(Kind kind) {
    for (int length : LENGTHS) {
      check(
          kind.input(false),
          x -> kind.along(x, length, 0),
          x -> kind.ofRows(x, length),
          kind.extent(length));
    }
  }

  @ParameterizedTest
  @EnumSource
  void ofManyLinesAlongEitherAxis(Kind kind) {
    for (int length : new int[] {2, 9, 16, 67, 250}) {
      int lines = random.nextInt(2, 20);
      ElementType type = kind.input(length == 16);
      check(
          type,
          x -> kind.along(x, length, -1),
          x -> kind.ofRows(x, length),
          lines,
          kind.extent(length));
      check(
          type,
          x -> kind.along(x, length, 0),
          x -> kind.ofRows(x.transposed(), length).transposed(),
          kind.extent(length),
          lines);
    }
  }

  @ParameterizedTest
  @EnumSource
  void ofALineThatIsCutOffOrPadded(Kind kind) {
    for (int length : new int[] {1, 33, 300}) {
      check(
          kind.input(length == 33),
          x -> kind.along(x, length, 0),
          x -> kind.ofRows(x, length),
          100);
    }
  }

  @ParameterizedTest
  @EnumSource
  void ofAGrid(Kind kind) {
    boolean inverse = kind == Kind.IFFT || kind == Kind.IRFFT;
    for (int[] size : new int[][] {{1, 6}, {5, 1}, {9, 17}, {32, 48}, {67, 10}, {6, 134}}) {
      check(
          kind.input(size[0] == 9),
          x -> kind.grid(x, size[0], size[1]),
          x -> kind.ofRows(x.transposed().transform(inverse).transposed(), size[1]),
          size[0],
          kind.extent(size[1]));
    }
  }

  /** Too long for the definition, but a filter of one impulse only shifts the signal. */
  @ParameterizedTest
  @CsvSource({"16384,0", "16384,30000", "9000,0", "6561,0", "2003,0"})
  void aLongConvolutionShifts(int length, long fastMemory) {
    double[] signal = uniform(length, length);
    double[] impulse = new double[1235];
    impulse[1234] = 1;
    ArrayProgram program = new ArrayProgram();
    Array spectrum = rfft(program.input("x", FLOAT64, length));
    Array y = irfft(spectrum.times(rfft(program.constant(impulse), length, 0)), length, 0);
    double[] expected = new double[length];
    Arrays.setAll(expected, i -> signal[Math.floorMod(i - 1234, length)]);
    PlanOptions options = fastMemory == 0 ? OPTIONS : OPTIONS.withFastMemory(fastMemory);
    assertThat(Fixtures.evaluate(RUNTIME, options, y, signal))
        .containsExactly(expected, within(1e-13));
  }

  private void check(
      ElementType type,
      UnaryOperator<Array> ours,
      UnaryOperator<Plain> definition,
      int... extents) {
    ArrayProgram program = new ArrayProgram();
    Array x = program.input("x", type, extents);
    Array y = ours.apply(x);
    assertThat(y.type().isSingle()).isEqualTo(type.isSingle());
    Buffer input = new Buffer(type, x.shape(), random).fill(random);
    Plain expected = definition.apply(input.values());
    PlanOptions ample = OPTIONS.withShades(random.nextInt(1, 4));
    long least = Fixtures.leastMemory(RUNTIME, program, ample, y);
    for (PlanOptions options :
        List.of(ample, ample.withFastMemory(3 * least), ample.withFastMemory(least))) {
      Buffer output = new Buffer(y.type(), y.shape(), random);
      try (ArrayPlan plan = program.plan(RUNTIME, options, y)) {
        plan.run(input.view, output.view);
        assertThat(plan.plan().fastMemoryPeak())
            .isLessThanOrEqualTo(options.fastMemory().orElse(Long.MAX_VALUE));
      }
      assertThat(output.values().zip(expected, Complex::minus).largest())
          .as("%s of %s in %s", y, x, options.fastMemory())
          .isLessThan((type.isSingle() ? 1e-6 : 1e-13) * expected.largest());
      assertThat(output.isFilledExactly()).isTrue();
    }
  }
}
