import static dev.redblue.array.ElementType.FLOAT64;
import static dev.redblue.array.Functions.sqrt;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayPlan;
import dev.redblue.array.ArrayProgram;
import dev.redblue.array.ArrayView;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import java.util.Arrays;
import java.util.Locale;

/** Finds a matrix's largest eigenvalue. The vector stays in the runtime from run to run. */
public class PowerIteration {
  public static void main(String[] args) {
    int n = 100;
    double[] matrix = new double[n * n];
    Arrays.setAll(matrix, i -> Math.min(i / n, i % n) + 1);
    double[] ones = new double[n];
    Arrays.fill(ones, 1);

    ArrayProgram program = new ArrayProgram();
    Array v = program.state("v", FLOAT64, n);
    Array next = program.constant(matrix, n, n).matmul(v);
    Array norm = sqrt(next.matmul(next));
    program.update(v, next.dividedBy(norm));

    // Given costs of a move and a barrier spare a short program the measuring of this machine.
    PlanOptions options = PlanOptions.defaults().withCosts(200, 300_000);
    try (RedBlue runtime = RedBlue.open();
        ArrayPlan plan = program.plan(runtime, options, norm)) {
      double[] eigenvalue = new double[1];
      plan.setState(v, ArrayView.of(ones));
      plan.iterate(30, ArrayView.of(eigenvalue));
      double exact = 0.25 / Math.pow(Math.sin(Math.PI / (4 * n + 2)), 2);
      System.out.printf(Locale.ROOT, "eigenvalue %.4f, exactly %.4f%n", eigenvalue[0], exact);
    }
  }
}
