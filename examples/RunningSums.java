import static dev.redblue.array.ElementType.FLOAT64;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayPlan;
import dev.redblue.array.ArrayProgram;
import dev.redblue.array.Operation;
import dev.redblue.array.RowMajor;
import dev.redblue.array.Shape;
import dev.redblue.array.Tiler;
import dev.redblue.array.Window;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.RedBlue;
import java.util.Arrays;

/** An operation of your own: the running sums along each row of a matrix, in bands of rows. */
public record RunningSums(Shape shape) implements Operation {
  @Override
  public String name() {
    return "running sums";
  }

  @Override
  public boolean readsLines(int operand, int axis) {
    return axis == 1;
  }

  @Override
  public void lay(Tiler tiler) {
    // A node holds a band twice, as its input and as its output.
    long rowBytes = 2L * Double.BYTES * RowMajor.of(FLOAT64, band(0, 1)).length();
    if (tiler.memoryBound().orElse(rowBytes) < rowBytes) {
      throw tiler.tooLittleMemory(rowBytes);
    }
    long bytes = tiler.memoryBound().orElse(tiler.cacheBytes());
    int height = Math.clamp(bytes / rowBytes, 1, Math.ceilDiv(shape.rows(), tiler.shades()));

    for (int top = 0; top < shape.rows(); top += height) {
      Window band = band(top, Math.min(height, shape.rows() - top));
      RowMajor layout = RowMajor.of(FLOAT64, band);
      RawKernel kernel = frame -> accumulate(frame, layout);
      tiler.task(0);
      int input = tiler.read(0, band, layout);
      int sums = tiler.node(band.toString(), layout.length(), layout.length(), kernel, input);
      tiler.write(sums, band, layout);
    }
  }

  private Window band(int top, int rows) {
    return Window.of(top, 0, rows, shape.columns());
  }

  /** It runs on through a row's padding, since a kernel must write all of its output. */
  private static void accumulate(Frame frame, RowMajor layout) {
    double[] memory = frame.memory();
    for (int row = 0; row < layout.rows(); row++) {
      double sum = 0;
      for (int lane = 0; lane < layout.pitch(); lane++) {
        sum += memory[frame.input(0) + layout.index(row, lane)];
        memory[frame.output() + layout.index(row, lane)] = sum;
      }
    }
  }

  /** The running sums of the odd numbers are the squares. */
  public static void main(String[] args) {
    ArrayProgram program = new ArrayProgram();
    Array x = program.input("x", FLOAT64, 300, 5);
    Array odd = x.times(2).plus(1);
    Array sums = program.apply(new RunningSums(x.shape()), FLOAT64, x.shape(), odd);

    // Given costs of a move and a barrier spare a short program the measuring of this machine.
    PlanOptions options = PlanOptions.defaults().withCosts(200, 300_000);
    try (RedBlue runtime = RedBlue.open();
        ArrayPlan plan = program.plan(runtime, options, sums.mean(0))) {
      double[] counts = new double[300 * 5];
      Arrays.setAll(counts, i -> i % 5);
      double[] means = new double[5];
      plan.run(counts, means);
      System.out.println("squares " + Arrays.toString(means));
    }
  }
}
