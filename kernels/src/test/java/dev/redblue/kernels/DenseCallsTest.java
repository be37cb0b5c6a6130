package dev.redblue.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.kernels.internal.dense.CholeskyWorkload;
import dev.redblue.kernels.internal.dense.Matrices;
import dev.redblue.kernels.internal.dense.ProductWorkload;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The product and Cholesky as a user of the library meets them. */
class DenseCallsTest {
  private static final PlanOptions SMALL = PlanOptions.defaults().withShades(1);

  @Test
  void oneCallGivesTheResult() {
    assertThat(Product.multiply(new double[] {1, 2, 3, 4, 5, 6}, new double[] {1, 0, -2}, 2, 3, 1))
        .containsExactly(-5, -8);
    assertThat(Cholesky.factor(new double[] {4, 2, 2, 10}, 2)).containsExactly(2, 0, 1, 3);
    double[][] operands = Matrices.operands(new ProductWorkload(301, 127, 283));
    double[] product = Product.multiply(operands[0], operands[1], 301, 127, 283);
    assertThat(Matrices.distance(product, Matrices.product(operands[0], operands[1], 127)))
        .isLessThan(1e-12);
  }

  @Test
  void aPlanRunsOnNewArraysAndPredictsItsTime() {
    try (RedBlue runtime = RedBlue.open();
        Product product = Product.plan(runtime, 5, 5, 5, SMALL);
        Cholesky cholesky = Cholesky.plan(runtime, 5, SMALL)) {
      assertThat(product.predictedSeconds()).isPositive();
      double[] matrix = Matrices.operands(new CholeskyWorkload(5))[0];
      double[] result = new double[25];
      for (int run = 0; run < 2; run++) {
        product.run(matrix, matrix, result);
        assertThat(Matrices.distance(result, Matrices.product(matrix, matrix, 5)))
            .isLessThan(1e-12);
        cholesky.run(matrix, result);
        assertThat(Matrices.distance(result, Matrices.factor(matrix, 5))).isLessThan(1e-13);
        matrix[0]++;
      }
      assertThatThrownBy(() -> cholesky.run(matrix, matrix))
          .hasMessageContaining("over an operand");
      assertThatThrownBy(() -> product.run(matrix, matrix, new double[24]))
          .hasMessageContaining("must have 25 elements, not 24");
    }
  }

  @Test
  void refusesBadInput() {
    assertThatThrownBy(() -> Product.multiply(new double[6], new double[5], 2, 3, 2))
        .isInstanceOf(InputException.class)
        .hasMessage("operand 2 of the product of 2 x 3 by 3 x 2 must have 6 elements, not 5");
    double[] line = new double[50_000];
    assertThatThrownBy(() -> Product.multiply(line, line, line.length, 1, line.length))
        .hasMessageContaining("too large for an array");
    assertThatThrownBy(() -> Cholesky.factor(new double[] {1, 2, 2, 1}, 2))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("column 2 ");
  }

  @Test
  void needsNoJvmFlagsAndNamesTheMissingOneOnce() throws Exception {
    assertThat(ChildJvm.output(List.of(), WithoutFlags.class.getName()))
        .contains("[19.0, 22.0, 43.0, 50.0]", "[2.0, 0.0, 1.0, 3.0]")
        .containsOnlyOnce("--add-modules=jdk.incubator.vector")
        .doesNotContain("WARNING");
  }

  @Test
  void aProductManyTimesTheHeapRunsWithAStoreFile(@TempDir Path folder) throws Exception {
    Path store = folder.resolve("store");
    String flags = "@" + System.getProperty("redblue.root") + "/config/jvm.options";
    assertThat(
            ChildJvm.output(
                List.of(flags, "-Xmx24m", "-XX:TieredStopAtLevel=4"),
                BeyondTheHeap.class.getName(),
                store.toString()))
        .contains("verified RIGHT");
    assertThat(Files.size(store)).isGreaterThan(5 * (24 << 20));
  }

  static final class WithoutFlags {
    private WithoutFlags() {}

    public static void main(String[] arguments) {
      double[] a = {1, 2, 3, 4};
      System.out.println(Arrays.toString(Product.multiply(a, new double[] {5, 6, 7, 8}, 2, 2, 2)));
      System.out.println(Arrays.toString(Cholesky.factor(new double[] {4, 2, 2, 10}, 2)));
    }
  }

  static final class BeyondTheHeap {
    private BeyondTheHeap() {}

    public static void main(String[] arguments) {
      ProductWorkload workload = new ProductWorkload(4001, 5, 4003);
      PlanOptions options =
          PlanOptions.defaults().withCosts(200, 1000).withStoreFile(Path.of(arguments[0]));
      try (RedBlue runtime = RedBlue.open();
          Arena arena = Arena.ofShared()) {
        List<MemorySegment> operands =
            workload.operandLengths().stream().map(n -> arena.allocate(n * Double.BYTES)).toList();
        MemorySegment result = arena.allocate(workload.resultLength() * Double.BYTES);
        workload.randomize(1, operands);
        WorkloadPlan planned =
            Workloads.likeliest(runtime, workload, options.withShades(2), OptionalInt.empty());
        planned.plan().run(planned.feed(operands), planned.drain(result));
        System.out.println("verified " + workload.verify(operands, result));
      }
    }
  }
}
