package dev.redblue.kernels.internal.dense;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.kernels.support.VectorPath;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The vector width is a constant of a process, so each other width gets a JVM of its own. */
class BlockTest {
  private static final String VECTOR_MODULE = "--add-modules=jdk.incubator.vector";

  @Test
  void thisProcessHasVectorBlocksThatMatchTheScalarTwin() {
    assertThat(Blocks.CHOSEN).as(VectorPath.CHOSEN.reason()).isInstanceOf(VectorBlock.class);
    AtWidth.compareVectorBlocks();
  }

  @ParameterizedTest
  @ValueSource(ints = {128, 256})
  void narrowerVectorsMatchTheScalarTwin(int bits) throws Exception {
    assertThat(VectorPath.CHOSEN.isVector()).as(VectorPath.CHOSEN.reason()).isTrue();
    assertThat(probe(VECTOR_MODULE, "-Dredblue.vector.bits=" + bits))
        .endsWith("passed at " + Math.min(bits, VectorPath.CHOSEN.bits()));
  }

  @Test
  void theScalarTwinNeedsNoVectorModule() throws Exception {
    assertThat(probe()).endsWith("passed at 0");
  }

  private static String probe(String... flags) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(flags));
    command.addAll(
        List.of("-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path")));
    command.add(AtWidth.class.getName());
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output.strip();
  }

  /** What runs at each width. */
  static final class AtWidth {
    private static final int A = 3;
    private static final int B = 1000;
    private static final int C = 2000;

    private AtWidth() {}

    public static void main(String[] args) {
      if (VectorPath.CHOSEN.isVector()) {
        compareVectorBlocks();
      }
      new ProductWorkloadTest().agreesWithTheDefinitionAndStaysInsideItsValues(13, 131, 29, 0);
      new CholeskyWorkloadTest().agreesWithTheDefinitionAndStaysInsideItsValues(67, 31);
      System.out.println("passed at " + VectorPath.CHOSEN.bits());
    }

    /** Both blocks, whichever this CPU would choose. */
    static void compareVectorBlocks() {
      for (Block block : List.of(new WideBlock(), new NarrowBlock())) {
        for (int depth : new int[] {0, 1, 7, 37}) {
          assertThat(Matrices.distance(stripe(block, depth), stripe(new ScalarBlock(), depth)))
              .as("%s at depth %d", block.getClass(), depth)
              .isLessThan(1e-13);
        }
      }
    }

    private static double[] stripe(Block block, int depth) {
      double[] memory = new SplittableRandom(depth).doubles(C + 2 * Blocks.STRIPE, -1, 1).toArray();
      for (int row = 0; row < Block.ROWS; row += block.rows()) {
        for (int column = 0; column < Panels.WIDTH; column += block.columns()) {
          block.multiply(
              memory, A + row, Panels.WIDTH, B + column, C + row * Panels.WIDTH + column, depth, 0);
        }
      }
      for (int i = 0; i < Block.ROWS; i++) {
        memory[A + i * Panels.WIDTH + i] += 3;
      }
      block.substitute(memory, A, C);
      return memory;
    }
  }
}
