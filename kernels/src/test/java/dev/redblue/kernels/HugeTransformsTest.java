package dev.redblue.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Transforms with a closed form, whose results are finite though their plain sums are not. */
class HugeTransformsTest {
  private static final double HUGE = 1.5e308;

  @ParameterizedTest
  @CsvSource({"1,8", "1,1000", "1,1009", "6,10", "67,4", "4,67"})
  void anImpulseAndALevelAreEachOthersTransform(int rows, int columns) {
    double[] impulse = new double[2 * rows * columns];
    impulse[0] = HUGE;
    double[] level = new double[impulse.length];
    Arrays.setAll(level, i -> i % 2 == 0 ? HUGE : 0);
    assertThat(Fft.forward(impulse, rows, columns)).containsExactly(level, within(1e-13 * HUGE));
    assertThat(Fft.inverse(level, rows, columns)).containsExactly(impulse, within(1e-13 * HUGE));
    assertThat(impulse[0]).isEqualTo(level[0]).isEqualTo(HUGE);
  }

  /** Bluestein's method turns this chirp into a level, whose sum far exceeds the flat spectrum. */
  @ParameterizedTest
  @ValueSource(ints = {134, 2018})
  void aChirpHasAFlatSpectrum(int length) {
    double[] chirp = new double[2 * length];
    for (int i = 0; i < length; i++) {
      double angle = Math.PI * (i * i % (2 * length)) / length;
      chirp[2 * i] = HUGE / Math.sqrt(length) * Math.cos(angle);
      chirp[2 * i + 1] = HUGE / Math.sqrt(length) * Math.sin(angle);
    }
    double[] spectrum = Fft.forward(chirp);
    for (int i = 0; i < length; i++) {
      assertThat(Math.hypot(spectrum[2 * i], spectrum[2 * i + 1]))
          .isCloseTo(HUGE, within(1e-12 * HUGE));
    }
  }
}
