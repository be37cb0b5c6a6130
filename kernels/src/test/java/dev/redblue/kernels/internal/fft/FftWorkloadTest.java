package dev.redblue.kernels.internal.fft;

import static dev.redblue.kernels.internal.GuardedEvaluation.operand;
import static dev.redblue.kernels.internal.GuardedEvaluation.request;
import static dev.redblue.kernels.internal.GuardedEvaluation.result;
import static dev.redblue.kernels.internal.GuardedEvaluation.verifies;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import dev.redblue.kernels.internal.Tiling;
import dev.redblue.scheduler.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FftWorkloadTest {
  @ParameterizedTest
  @ValueSource(
      ints = {1, 2, 3, 4, 7, 8, 9, 16, 30, 61, 64, 65, 67, 134, 257, 360, 1001, 1024, 1025})
  void linesAgreeWithTheDefinition(int length) {
    requireDefinition(new FftWorkload(1, length, false), request(2, 0, 0));
    requireDefinition(new FftWorkload(length, 1, true), request(1, 0, 0));
  }

  @ParameterizedTest
  @CsvSource({"2,2,0", "3,5,0", "9,17,0", "32,33,16", "67,12,0", "5,71,24", "64,16,0"})
  void gridsAgreeWithTheDefinition(int rows, int columns, int tile) {
    requireDefinition(new FftWorkload(rows, columns, false), request(2, 0, tile));
    requireDefinition(new FftWorkload(rows, columns, true), request(2, 0, tile));
  }

  @ParameterizedTest
  @CsvSource({"1,2048", "1,1800", "1,521", "96,40", "3,512", "256,3"})
  void theLeastFastMemoryWorksInMorePasses(int rows, int columns) {
    FftWorkload fft = new FftWorkload(rows, columns, false);
    String refusal = catchThrowable(() -> Tiling.all(fft, request(2, 64, 0))).getMessage();
    long least = Long.parseLong(refusal.replaceAll(".* the least that works is ", ""));
    assertThatThrownBy(() -> Tiling.all(fft, request(2, least - 1, 0)))
        .hasMessageContaining("least");
    assertThat(Tiling.first(fft, request(2, least, 0)).graph().nodes())
        .anyMatch(node -> node.name().matches(".* pass3.*"));
    requireDefinition(fft, request(2, least, 0));
  }

  @ParameterizedTest
  @CsvSource({"1,1", "1,4099", "1,16384", "48,50"})
  void verifyCatchesOneSlightlyWrongElement(int rows, int columns) {
    for (boolean inverse : new boolean[] {false, true}) {
      FftWorkload fft = new FftWorkload(rows, columns, inverse);
      double[] signal = operand(fft);
      double[] result = result(fft, Tiling.first(fft, request(2, 0, 0)), signal);
      assertThat(verifies(fft, signal, result)).isTrue();
      for (int at : new int[] {0, result.length / 3, result.length - 1}) {
        double[] wrong = result.clone();
        wrong[at] += 1e-6 * Math.hypot(result[0], result[1]);
        assertThat(verifies(fft, signal, wrong)).isFalse();
        wrong[at] = Double.NaN;
        assertThat(verifies(fft, signal, wrong)).isFalse();
      }
    }
  }

  @Test
  void refusesWhatCannotBeTransformed() {
    assertThatThrownBy(() -> new FftWorkload(1, 0, false)).isInstanceOf(InputException.class);
    assertThatThrownBy(() -> new FftWorkload(1 << 20, 1 << 20, false))
        .hasMessageContaining("at most");
    assertThatThrownBy(() -> new FftWorkload(1, Integer.MAX_VALUE, false))
        .hasMessageContaining("prime factor");
    assertThatThrownBy(() -> Tiling.all(new FftWorkload(2, 100_000_007, false), request(2, 0, 0)))
        .hasMessageContaining("more than a worker can hold");
  }

  private static void requireDefinition(FftWorkload fft, Tiling.Request request) {
    double[] signal = operand(fft);
    double[] across = definition(signal, fft.columns(), 1, fft.inverse());
    double[] expected = definition(across, fft.rows(), fft.columns(), fft.inverse());
    double scale = Math.pow(signal.length, fft.inverse() ? -0.5 : 0.5);
    assertThat(Tiling.all(fft, request)).isNotEmpty();
    for (Tiling tiling : Tiling.all(fft, request)) {
      double[] result = result(fft, tiling, signal);
      assertThat(result).containsExactly(expected, within(1e-13 * scale));
      assertThat(verifies(fft, signal, result)).isTrue();
    }
  }

  /** The transform along the axis whose neighbours lie a stride apart. */
  private static double[] definition(double[] x, int length, int stride, boolean inverse) {
    double[] cos = new double[length];
    double[] sin = new double[length];
    for (int i = 0; i < length; i++) {
      cos[i] = Math.cos(2 * Math.PI * i / length) / (inverse ? length : 1);
      sin[i] = Math.sin(2 * Math.PI * i / length) / (inverse ? length : -1);
    }
    double[] y = new double[x.length];
    for (int at = 0; at < x.length / 2; at++) {
      int k = at / stride % length;
      for (int j = 0; j < length; j++) {
        int source = 2 * (at + (j - k) * stride);
        int turn = j * k % length;
        y[2 * at] += x[source] * cos[turn] - x[source + 1] * sin[turn];
        y[2 * at + 1] += x[source] * sin[turn] + x[source + 1] * cos[turn];
      }
    }
    return y;
  }
}
