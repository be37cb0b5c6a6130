package dev.redblue.kernels.internal.dense;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.kernels.ChildJvm;
import dev.redblue.kernels.internal.layout.Panels;
import dev.redblue.kernels.support.VectorPath;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The vector width is a constant of a process, so each other width gets a JVM of its own. */
class MicroKernelTest {
  @Test
  void thisProcessHasVectorKernelsThatMatchTheScalarTwin() {
    assertThat(VectorPath.CHOSEN.isVector()).as(VectorPath.CHOSEN.reason()).isTrue();
    AtWidth.compareVectorKernels();
  }

  @ParameterizedTest
  @ValueSource(ints = {128, 256})
  void narrowerVectorsMatchTheScalarTwin(int bits) throws Exception {
    assertThat(VectorPath.CHOSEN.isVector()).as(VectorPath.CHOSEN.reason()).isTrue();
    assertThat(probe(ChildJvm.VECTOR_MODULE, "-Dredblue.vector.bits=" + bits))
        .endsWith("passed at " + Math.min(bits, VectorPath.CHOSEN.bits()));
  }

  @Test
  void theScalarTwinNeedsNoVectorModule() throws Exception {
    assertThat(probe()).endsWith("passed at 0");
  }

  private static String probe(String... flags) throws Exception {
    return ChildJvm.output(List.of(flags), AtWidth.class.getName()).strip();
  }

  /** What runs at each width. */
  static final class AtWidth {
    private static final int A = 3;
    private static final int B = 1000;
    private static final int C = 2000;

    private AtWidth() {}

    public static void main(String[] args) {
      if (VectorPath.CHOSEN.isVector()) {
        compareVectorKernels();
      }
      new ProductWorkloadTest().agreesWithTheDefinitionAndStaysInsideItsValues(13, 131, 29, 0);
      new ProductWorkloadTest().agreesWithTheDefinitionAndStaysInsideItsValues(25, 131, 301, 0);
      new CholeskyWorkloadTest().agreesWithTheDefinitionAndStaysInsideItsValues(170, 59);
      new CholeskyWorkloadTest().agreesWithTheDefinitionAndStaysInsideItsValues(67, 31);
      System.out.println("passed at " + VectorPath.CHOSEN.bits());
    }

    /** The layout of floats depends on the width, so whole programs test those. */
    static void compareVectorKernels() {
      for (boolean byDepth : new boolean[] {false, true}) {
        for (int most : new int[] {2, 4, Panels.STRIPE}) {
          int panel = byDepth ? Panels.WIDTH : Panels.WIDE;
          for (int width = 8; width <= panel; width += 8) {
            for (int depth : new int[] {0, 1, 7, 22}) {
              compare(
                  new Stripe.Form(false, byDepth, false, most, panel, width, depth % 2 == 0),
                  depth);
            }
          }
        }
      }
    }

    private static void compare(Stripe.Form form, int depth) {
      for (int height = 1; height <= form.height(); height++) {
        double[] vector = stripe(form, true, height, depth);
        assertThat(Matrices.distance(vector, stripe(form, false, height, depth)))
            .as("%s, %d rows at depth %d", form, height, depth)
            .isLessThan(1e-13);
      }
    }

    private static double[] stripe(Stripe.Form form, boolean vector, int height, int depth) {
      double[] memory =
          new SplittableRandom(depth).doubles(C + 2 * Panels.STRIPE * Panels.WIDE, -1, 1).toArray();
      Operands arrays = Operands.within(memory, 41, Panels.WIDE);
      arrays.depth = depth;
      if (height % 2 == 0) {
        arrays.startSums();
      }
      new Stripe(form, vector).multiply(memory, arrays, A, B, height % 2 * C, C, height, 0);
      for (int i = 0; i < Panels.STRIPE; i++) {
        memory[A + i * Panels.WIDTH + i] += 3;
      }
      StripeSolver solver = vector ? StripeSolver.CHOSEN : new StripeSolver();
      solver.solve(memory, A, C, 0, Panels.STRIPE, 1);
      solver.solve(memory, A, C, Panels.STRIPE - 1, -1, -1);
      solver.eliminate(memory, C, 2 * height, 0.5, Panels.STRIPE - height);
      return memory;
    }
  }
}
