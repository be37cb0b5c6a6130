package dev.redblue.array;

import static dev.redblue.array.ElementType.FLOAT64;
import static dev.redblue.array.Functions.sqrt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FilesTest {
  @AutoClose private final RedBlue runtime = RedBlue.open();
  private final ArrayProgram program = new ArrayProgram();
  @TempDir Path folder;

  private PlanOptions options() {
    return PlanOptions.defaults()
        .withCosts(100, 1000)
        .withShades(2)
        .withStoreFile(folder.resolve("store"))
        .withMemory(4 << 20);
  }

  private Path write(double[] values) throws IOException {
    ByteBuffer bytes =
        ByteBuffer.allocate(values.length * Double.BYTES).order(ByteOrder.nativeOrder());
    bytes.asDoubleBuffer().put(values);
    return Files.write(folder.resolve("table"), bytes.array());
  }

  @Test
  void reductionsOfOneTableShareAPassOverItsFile() throws IOException {
    int rows = 40_000;
    int columns = 64;
    Path file = write(new SplittableRandom(1).doubles((long) rows * columns).toArray());
    Array x = program.input("x", FLOAT64, rows, columns);
    Array mean = x.mean(0);
    Array z = x.minus(mean).dividedBy(sqrt(x.times(x).mean(0).minus(mean.times(mean))));
    double[] gram = new double[columns * columns];
    Measurement run =
        program
            .plan(runtime, options(), z.transposed().matmul(z))
            .run(ArrayView.ofFile(file, 0), ArrayView.of(gram));
    assertThat((double) run.diskReadBytes() / (double) Files.size(file)).isBetween(1.0, 2.05);
    assertThat(run.diskWrittenBytes()).isLessThan(Files.size(file) / 20);
    for (int column = 0; column < columns; column++) {
      assertThat(gram[column * columns + column]).isCloseTo(rows, within(1e-6));
    }
  }

  @Test
  void mistakesWithFilesAreRefused() throws IOException {
    Path file = write(new double[100]);
    ArrayPlan plan = program.plan(runtime, options(), program.input("x", FLOAT64, 100).plus(1));
    ArrayView input = ArrayView.ofFile(file, 0);
    assertThatThrownBy(() -> plan.run(input, ArrayView.ofWritableFile(file, 0)))
        .hasMessageContaining("shares memory with input x");
    assertThatThrownBy(() -> plan.run(ArrayView.of(new double[100]), input))
        .hasMessageContaining("read-only");
    assertThatThrownBy(() -> ArrayView.ofFile(file, 801))
        .hasMessageContaining("within its 800 bytes");
    assertThatThrownBy(() -> ArrayView.ofFile(folder.resolve("absent"), 0))
        .hasMessageContaining("absent: cannot open it");
  }
}
