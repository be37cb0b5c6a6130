package dev.redblue.kernels.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.kernels.internal.dense.CholeskyWorkload;
import dev.redblue.kernels.internal.dense.Matrices;
import dev.redblue.kernels.internal.dense.ProductWorkload;
import dev.redblue.kernels.internal.fft.FftWorkload;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A process chooses once whether to fuse, so each case has a JVM of its own. */
class VectorPathTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "-XX:-UseFMA",
        "-XX:UseAVX=2 -XX:-UseFMA",
        "--limit-modules=java.base,jdk.incubator.vector"
      })
  void nothingIsFusedWhereTheVmLacksFmaOrCannotSay(String flags) throws Exception {
    assertThat(outputOf(flags)).contains("without FMA", "fused false, product 0.0");
  }

  @Test
  void theProductIsFusedWhereTheVmHasFma() throws Exception {
    String output = outputOf("-XX:+PrintFlagsFinal");
    boolean hasFma = output.lines().anyMatch(line -> line.matches(".* UseFMA += true .*"));
    assertThat(output).contains("fused " + hasFma + ", product " + (hasFma ? -0x1p-60 : 0.0));
  }

  private static String outputOf(String flags) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // Only x86 knows UseAVX.
    command.addAll(List.of("-XX:+IgnoreUnrecognizedVMOptions", "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of(flags.split(" ")));
    command.add("--add-modules=jdk.incubator.vector");
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Child.class.getName()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = process.inputReader().readAllAsString();
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  static final class Child {
    private Child() {}

    public static void main(String[] arguments) {
      // Fused, 1 - 2^-60 is added to -1 whole; otherwise it is first rounded to 1.
      double[][] telling = {{-1, 1 + 0x1p-30}, {1, 1 - 0x1p-30}};
      double product = verified(new ProductWorkload(1, 2, 1), telling)[0];
      for (Workload workload :
          List.of(
              new ProductWorkload(48, 48, 48),
              new CholeskyWorkload(48),
              new FftWorkload(1, 360, false))) {
        verified(workload, Matrices.operands(workload));
      }
      System.out.println(VectorPath.CHOSEN.describe());
      System.out.println("fused " + VectorPath.CHOSEN.fused() + ", product " + product);
    }

    private static double[] verified(Workload workload, double[][] operands) {
      Tiling tiling = workload.tilings(GuardedEvaluation.request(1, 0, 0)).getFirst();
      double[] result = GuardedEvaluation.result(workload, tiling, operands);
      List<MemorySegment> segments = Arrays.stream(operands).map(MemorySegment::ofArray).toList();
      assertThat(workload.verify(segments, MemorySegment.ofArray(result))).isEqualTo(Verdict.RIGHT);
      return result;
    }
  }
}
