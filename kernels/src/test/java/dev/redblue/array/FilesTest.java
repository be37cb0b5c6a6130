package dev.redblue.array;

import static dev.redblue.array.ElementType.FLOAT64;
import static dev.redblue.array.Functions.sqrt;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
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

  @Test
  void npyFilesAreReadAndWrittenInPlace() throws IOException {
    // What numpy.save writes for [[1, 2, 3], [4, 5, 6]] in Fortran's order.
    String text = "{'descr': '<f8', 'fortran_order': True, 'shape': (2, 3), }";
    ByteBuffer bytes = ByteBuffer.allocate(128 + 48).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put("\u0093NUMPY\1\0v\0%-117s\n".formatted(text).getBytes(ISO_8859_1));
    bytes.asDoubleBuffer().put(new double[] {1, 4, 2, 5, 3, 6});
    Path in = Files.write(folder.resolve("x.npy"), bytes.array());
    Path out = folder.resolve("y.npy");
    Array x = program.input("x", FLOAT64, 2, 3);
    Array y = x.sum(0);
    program
        .plan(runtime, options(), y)
        .run(
            ArrayView.ofNpy(in, x.type(), x.shape()), ArrayView.ofNewNpy(out, y.type(), y.shape()));
    assertThat(Files.readString(out, ISO_8859_1))
        .contains("'<f8', 'fortran_order': False, 'shape': (3,)");
    assertThat(ArrayView.ofNpy(out, y.type(), y.shape()).segment().toArray(JAVA_DOUBLE))
        .containsExactly(5, 7, 9);
    assertThatThrownBy(() -> ArrayView.ofNpy(in, y.type(), y.shape()))
        .hasMessageEndingWith(
            "x.npy: it holds 'f8' of shape [2, 3], but the array is float64 of shape [3]");
    assertThatThrownBy(() -> ArrayView.ofNewNpy(in, y.type(), y.shape()))
        .hasMessageContaining("exists");
    assertThat(in).hasBinaryContent(bytes.array());
  }

  @Test
  void tablesAndGraphsBeyondTheBoundAreRefusedBeforeTheyAreMade() {
    Array prime = Functions.fft(program.input("x", FLOAT64, 3_000_017));
    assertThatThrownBy(() -> program.plan(runtime, options(), prime))
        .hasMessageContaining("for its constants and tables alone");
    Workload product = Workloads.product(4000, 4000, 4000);
    assertThatThrownBy(() -> Workloads.likeliest(runtime, product, options(), OptionalInt.of(64)))
        .hasMessageContaining("whose graph alone needs more");
  }
}
