package dev.redblue.kernels.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.redblue.kernels.ChildJvm;
import dev.redblue.kernels.internal.fft.FftWorkload;
import dev.redblue.kernels.internal.stencil.StencilWorkload;
import dev.redblue.kernels.internal.trisolve.LowerTriangle;
import dev.redblue.kernels.internal.trisolve.TrisolveWorkload;
import dev.redblue.kernels.support.VectorPath;
import dev.redblue.kernels.support.Workload;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The FFT, the stencil and the triangular solve at each vector width, against a JVM that lacks the
 * vector module. A process chooses its width once, so each runs in its own.
 */
class ScalarTwinsTest {
  @TempDir static Path directory;
  private static double[] scalar;

  @BeforeAll
  static void runWithoutTheVectorModule() throws Exception {
    scalar = resultsOfJvm(0);
  }

  @ParameterizedTest
  @ValueSource(ints = {128, 256, 512})
  void vectorKernelsAgreeWithTheirTwins(int bits) throws Exception {
    assertThat(VectorPath.CHOSEN.isVector()).as("the tests need the vector module").isTrue();
    double[] vector = resultsOfJvm(Math.min(bits, VectorPath.CHOSEN.bits()));
    assertThat(vector).isNotEmpty().containsExactly(scalar, within(1e-12));
  }

  private static double[] resultsOfJvm(int bits) throws IOException, InterruptedException {
    Path file = directory.resolve("results");
    List<String> flags =
        bits == 0 ? List.of() : List.of(ChildJvm.VECTOR_MODULE, "-Dredblue.vector.bits=" + bits);
    ChildJvm.output(flags, Child.class.getName(), Integer.toString(bits), file.toString());
    return MemorySegment.ofArray(Files.readAllBytes(file))
        .toArray(ValueLayout.JAVA_DOUBLE_UNALIGNED);
  }

  static final class Child {
    private Child() {}

    public static void main(String[] arguments) throws IOException {
      assertThat(VectorPath.CHOSEN.bits()).isEqualTo(Integer.parseInt(arguments[0]));
      LowerTriangle matrix = LowerTriangle.random(53, 4, 1);
      double[] all =
          List.of(
                  results(new FftWorkload(1, 2048, false), 0, 16),
                  results(new FftWorkload(1, 1155, true), 0, 24),
                  results(new FftWorkload(1, 2048, false), 12_000, 0),
                  results(new FftWorkload(1, 131, false), 0, 0),
                  results(new FftWorkload(67, 9, true), 0, 0),
                  results(new StencilWorkload(33, 47, 7), 0, 20),
                  results(new TrisolveWorkload(matrix, 5), 0, 16),
                  results(new TrisolveWorkload(matrix, 19), 0, 16))
              .stream()
              .flatMapToDouble(results -> results)
              .toArray();
      Files.write(Path.of(arguments[1]), MemorySegment.ofArray(all).toArray(ValueLayout.JAVA_BYTE));
    }

    private static DoubleStream results(Workload workload, long fastMemory, int tile) {
      Tiling tiling = Tiling.first(workload, GuardedEvaluation.request(2, fastMemory, tile));
      double[] operand = GuardedEvaluation.operand(workload);
      double[] result = GuardedEvaluation.result(workload, tiling, operand);
      assertThat(GuardedEvaluation.verifies(workload, operand, result)).isTrue();
      return Arrays.stream(result);
    }
  }
}
