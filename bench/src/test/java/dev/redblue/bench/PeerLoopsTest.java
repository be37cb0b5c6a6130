package dev.redblue.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;

class PeerLoopsTest {
  private static final int ROWS = 5;
  private static final int COLUMNS = 37;

  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void aSpectrumIsMultipliedAcrossChunksAndToItsEnd() {
    int count = Chunks.LENGTH + 11;
    double[] given = random.doubles(2L * count).toArray();
    double[] factors = random.doubles(2L * count).toArray();
    double[] found = given.clone();
    SpectrumLoops.multiply(MemorySegment.ofArray(found), MemorySegment.ofArray(factors), count);
    SpectrumLoops.scale(MemorySegment.ofArray(found), MemorySegment.ofArray(factors), count);
    double[] expected = new double[2 * count];
    for (int i = 0; i < count; i++) {
      Complex product =
          new Complex(given[2 * i], given[2 * i + 1])
              .multiply(new Complex(factors[2 * i], factors[2 * i + 1]))
              .multiply(factors[i]);
      expected[2 * i] = product.getReal();
      expected[2 * i + 1] = product.getImaginary();
    }
    assertThat(found).containsExactly(expected, within(1e-15));
  }

  @Test
  void softmaxTakesScoresWhoseExponentialsWouldOverflow() {
    float[] given = floats(ROWS * COLUMNS, 300);
    float[] found = given.clone();
    float[] sums = new float[ROWS];
    RowLoops.exponentiate(MemorySegment.ofArray(found), ROWS, COLUMNS, sums);
    RowLoops.divide(MemorySegment.ofArray(found), ROWS, COLUMNS, sums);
    for (int row = 0; row < ROWS; row++) {
      int start = row * COLUMNS;
      double[] powers = new double[COLUMNS];
      Arrays.setAll(powers, j -> Math.exp(given[start + j]));
      double sum = Arrays.stream(powers).sum();
      for (int j = 0; j < COLUMNS; j++) {
        assertThat((double) found[start + j]).isCloseTo(powers[j] / sum, within(1e-5));
      }
    }
  }

  @Test
  void eachRowGetsTheBiasAndLosesItsNegatives() {
    float[] first = floats(COLUMNS, 1);
    float[] bias = floats(COLUMNS, 1);
    float[] found = new float[ROWS * COLUMNS];
    MemorySegment matrix = MemorySegment.ofArray(found);
    RowLoops.fill(matrix, ROWS, COLUMNS, MemorySegment.ofArray(first));
    RowLoops.addAndRectify(matrix, ROWS, COLUMNS, MemorySegment.ofArray(bias));
    for (int i = 0; i < found.length; i++) {
      assertThat(found[i]).isEqualTo(Math.max(0, first[i % COLUMNS] + bias[i % COLUMNS]));
    }
  }

  private float[] floats(int count, float bound) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = random.nextFloat(-bound, bound);
    }
    return values;
  }
}
