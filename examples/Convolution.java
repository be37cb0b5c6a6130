import static dev.redblue.array.ElementType.FLOAT64;
import static dev.redblue.array.Functions.irfft;
import static dev.redblue.array.Functions.rfft;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayPlan;
import dev.redblue.array.ArrayProgram;
import dev.redblue.runtime.RedBlue;
import java.util.Locale;

/** Smooths signals by a circular convolution. An impulse comes out as a copy of the filter. */
public class Convolution {
  public static void main(String[] args) {
    int n = 4096;
    ArrayProgram program = new ArrayProgram();
    Array x = program.input("x", FLOAT64, n);
    Array filter = program.constant(new double[] {0.25, 0.5, 0.25});
    // The filter is padded to n and transformed once, while planning.
    Array y = irfft(rfft(x).times(rfft(filter, n, 0)));

    try (RedBlue runtime = RedBlue.open();
        ArrayPlan plan = program.plan(runtime, y)) {
      double[] result = new double[n];
      for (int height : new int[] {4, 100}) {
        double[] signal = new double[n];
        signal[10] = height;
        plan.run(signal, result);
        System.out.printf(
            Locale.ROOT, "%d becomes %.3f %.3f %.3f%n", height, result[10], result[11], result[12]);
      }
    }
  }
}
