package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.GuardedEvaluation.request;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.kernels.internal.GuardedEvaluation;
import dev.redblue.kernels.internal.Tiling;
import dev.redblue.kernels.support.Verdict;
import dev.redblue.runtime.Node;
import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProductWorkloadTest {
  @ParameterizedTest
  @CsvSource({
    "1,1,1,0",
    "1,1,1,1",
    "2,3,5,1",
    "7,11,13,5",
    "1,701,1,0",
    "53,1,47,0",
    "25,25,25,24",
    "49,97,73,48",
    "31,29,37,7",
    "257,257,241,0",
    "7,701,29,701",
    "401,330,25,401"
  })
  void agreesWithTheDefinitionAndStaysInsideItsValues(int rows, int depth, int columns, int tile) {
    ProductWorkload workload = new ProductWorkload(rows, depth, columns);
    double[][] operands = Matrices.operands(workload);
    double[] expected = Matrices.product(operands[0], operands[1], depth);
    for (Tiling tiling : Tiling.all(workload, request(2, 0, tile))) {
      double[] result = GuardedEvaluation.result(workload, tiling, operands);
      assertThat(Matrices.distance(result, expected)).isLessThan(1e-12);
    }
  }

  @Test
  void verifyNoticesOneWrongElement() {
    ProductWorkload workload = new ProductWorkload(61, 67, 71);
    double[][] operands = Matrices.operands(workload);
    double[] result = Matrices.product(operands[0], operands[1], 67);
    assertThat(workload.verify(Matrices.segments(operands), MemorySegment.ofArray(result)))
        .isEqualTo(Verdict.RIGHT);
    for (double error : new double[] {1e-8, Double.NaN, Double.POSITIVE_INFINITY}) {
      for (int i : new int[] {0, 1000, result.length - 1}) {
        double[] wrong = result.clone();
        wrong[i] += error;
        assertThat(workload.verify(Matrices.segments(operands), MemorySegment.ofArray(wrong)))
            .isEqualTo(Verdict.WRONG);
      }
    }
  }

  @Test
  void anInfiniteEntrySpoilsOnlyItsOwnRow() {
    ProductWorkload workload = new ProductWorkload(7, 5, 3);
    double[][] operands = Matrices.operands(workload);
    operands[0][0] = Double.POSITIVE_INFINITY;
    double[] result =
        GuardedEvaluation.result(workload, Tiling.first(workload, request(1, 0, 0)), operands);
    assertThat(Arrays.stream(result).filter(Double::isFinite)).hasSize(6 * 3);
    assertThat(workload.verify(Matrices.segments(operands), MemorySegment.ofArray(result)))
        .isEqualTo(Verdict.OVERFLOW);
  }

  @Test
  void refusesWhatCannotBePlanned() {
    assertThatThrownBy(() -> new ProductWorkload(3, 0, 3)).isInstanceOf(InputException.class);
    ProductWorkload workload = new ProductWorkload(4096, 4096, 4096);
    assertThatThrownBy(() -> Tiling.all(workload, request(2, 0, -1)))
        .hasMessageContaining("tile size");
    assertThatThrownBy(() -> Tiling.all(workload, request(2, 0, 2)))
        .hasMessageContaining("larger tiles");
    int most = Integer.MAX_VALUE;
    assertThatThrownBy(() -> Tiling.all(new ProductWorkload(most, most, most), request(2, 0, 0)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("too large");
  }

  @Test
  void reachesElementsPastTheRangeOfAnInt(@TempDir Path folder) throws IOException {
    int side = 50_000;
    long last = (long) side * side - 1;
    try (Arena arena = Arena.ofConfined();
        FileChannel file =
            FileChannel.open(
                folder.resolve("sparse"),
                StandardOpenOption.CREATE_NEW,
                StandardOpenOption.SPARSE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE)) {
      MemorySegment large =
          file.map(FileChannel.MapMode.READ_WRITE, 0, (last + 1) * Double.BYTES, arena);
      Tiling outer = Tiling.first(new ProductWorkload(side, 2, side), request(2, 0, 960));
      Node corner = outer.graph().nodes().getLast();
      double[] memory = new double[corner.length()];
      Arrays.fill(memory, 42);
      outer.drain(large).copy(corner.id(), memory, 0);
      assertThat(large.getAtIndex(JAVA_DOUBLE, last)).isEqualTo(42);

      large.setAtIndex(JAVA_DOUBLE, last, 43);
      for (ProductWorkload workload :
          List.of(new ProductWorkload(side, side, 2), new ProductWorkload(2, side, side))) {
        Tiling tiling = Tiling.first(workload, request(2, 0, 960));
        String name = workload.rows() > 2 ? "A" : "B";
        Node input =
            tiling.graph().nodes().reversed().stream()
                .filter(node -> node.name().startsWith(name))
                .findFirst()
                .orElseThrow();
        double[] tile = new double[input.length()];
        tiling.feed(List.of(large, large)).copy(input.id(), tile, 0);
        assertThat(tile).as(input.name()).containsOnlyOnce(43);
      }
    }
  }
}
