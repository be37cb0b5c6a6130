import static dev.redblue.array.Functions.irfft;
import static dev.redblue.array.Functions.rfft;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayPlan;
import dev.redblue.array.ArrayProgram;
import dev.redblue.array.ElementType;
import dev.redblue.runtime.RedBlue;

/** Smooths a signal by a circular convolution. An impulse comes out as a copy of the filter. */
public class Convolution {
  public static void main(String[] args) {
    int n = 1 << 20;
    ArrayProgram program = new ArrayProgram();
    Array x = program.input("x", ElementType.FLOAT64, n);
    Array filter = program.constant(new double[] {0.25, 0.5, 0.25});
    Array y = irfft(rfft(x).times(rfft(filter, n, 0))); // the filter is transformed only once

    try (RedBlue runtime = RedBlue.open();
        ArrayPlan plan = program.plan(runtime, y)) {
      System.out.println(plan + ", " + plan.plan().placement());
      double[] signal = new double[n];
      double[] result = new double[n];
      signal[10] = 100;
      for (int run = 1; run < 500; run++) {
        plan.run(signal, result);
      }
      System.out.println("run 500: " + plan.run(signal, result));
      System.out.printf("result: %.0f %.0f %.0f%n", result[10], result[11], result[12]);
    }
  }
}
