import static dev.redblue.array.ElementType.FLOAT64;
import static dev.redblue.array.Functions.cholesky;
import static dev.redblue.array.Functions.solveTriangular;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayPlan;
import dev.redblue.array.ArrayProgram;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import java.util.Locale;
import java.util.Random;

/** Ridge regression as one plan. It finds the weights 2, -3 and 0.5 behind noisy samples. */
public class Regression {
  public static void main(String[] args) {
    int samples = 2000;
    ArrayProgram program = new ArrayProgram();
    Array x = program.input("X", FLOAT64, samples, 3);
    Array y = program.input("y", FLOAT64, samples);
    Array l = cholesky(x.transposed().matmul(x).plus(program.eye(3).times(0.1)));
    Array forward = solveTriangular(l, x.transposed().matmul(y), true);
    Array w = solveTriangular(l.transposed(), forward, false);

    Random random = new Random(1);
    double[] features = new double[samples * 3];
    double[] targets = new double[samples];
    double[] truth = {2, -3, 0.5};
    for (int i = 0; i < samples; i++) {
      targets[i] = 0.01 * random.nextGaussian();
      for (int j = 0; j < 3; j++) {
        features[3 * i + j] = random.nextGaussian();
        targets[i] += truth[j] * features[3 * i + j];
      }
    }

    // Given costs of a move and a barrier spare a short program the measuring of this machine.
    PlanOptions options = PlanOptions.defaults().withCosts(200, 300_000);
    try (RedBlue runtime = RedBlue.open();
        ArrayPlan plan = program.plan(runtime, options, w)) {
      double[] found = new double[3];
      plan.run(features, targets, found);
      System.out.printf(Locale.ROOT, "weights %.2f %.2f %.2f%n", found[0], found[1], found[2]);
    }
  }
}
