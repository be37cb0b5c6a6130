package dev.redblue.kernels.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.kernels.ChildJvm;
import dev.redblue.kernels.internal.dense.CholeskyWorkload;
import dev.redblue.kernels.internal.dense.Matrices;
import dev.redblue.kernels.internal.dense.ProductWorkload;
import dev.redblue.kernels.internal.fft.FftWorkload;
import dev.redblue.kernels.support.VectorPath;
import dev.redblue.kernels.support.Verdict;
import dev.redblue.kernels.support.Workload;
import java.lang.foreign.MemorySegment;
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
    List<String> all = new ArrayList<>(List.of(flags.split(" ")));
    all.add(ChildJvm.VECTOR_MODULE);
    return ChildJvm.output(all, Child.class.getName());
  }

  static final class Child {
    private Child() {}

    public static void main(String[] arguments) {
      // Fused, 1 - 2^-60 is added to -1 whole; otherwise it is first rounded to 1.
      // A product with only one row or column would not reach the micro-kernel.
      double[][] telling = {{-1, 1 + 0x1p-30, 0, 0}, {1, 0, 1 - 0x1p-30, 0}};
      double product = verified(new ProductWorkload(2, 2, 2), telling)[0];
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
      Tiling tiling = Tiling.first(workload, GuardedEvaluation.request(1, 0, 0));
      double[] result = GuardedEvaluation.result(workload, tiling, operands);
      List<MemorySegment> segments = Arrays.stream(operands).map(MemorySegment::ofArray).toList();
      assertThat(workload.verify(segments, MemorySegment.ofArray(result))).isEqualTo(Verdict.RIGHT);
      return result;
    }
  }
}
