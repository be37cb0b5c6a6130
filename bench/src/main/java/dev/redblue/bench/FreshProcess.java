package dev.redblue.bench;

import dev.redblue.kernels.Fft;
import dev.redblue.kernels.Product;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.support.WarmUp;
import java.time.Duration;
import java.util.Arrays;

/** What {@link StartCommand} times in a JVM of its own. It prints seconds, one figure on a line. */
final class FreshProcess {
  private static final int SIZE = 1024;
  private static final int WARM_CALLS = 100;

  /** What a process does. */
  enum Work {
    CALLS,
    PRODUCT_PLAN,
    FFT_PLAN,
    TINY_RUNS
  }

  private record Nothing() implements RawKernel {
    @Override
    public void compute(Frame frame) {
      frame.memory()[frame.output()] = 0;
    }

    @Override
    public String family() {
      return "nothing";
    }
  }

  private FreshProcess() {}

  static void main(String[] arguments) {
    double[] figures =
        switch (Work.valueOf(arguments[0])) {
          case CALLS -> calls();
          case PRODUCT_PLAN -> planning(false);
          case FFT_PLAN -> planning(true);
          case TINY_RUNS -> tinyRuns();
        };
    for (double figure : figures) {
      System.out.println(figure);
    }
  }

  /** The first call, the fifth, and the median of the later half. */
  private static double[] calls() {
    double[] a = new double[SIZE * SIZE];
    Arrays.fill(a, 0.5);
    double[] seconds = new double[WARM_CALLS];
    for (int call = 0; call < seconds.length; call++) {
      long start = System.nanoTime();
      Product.multiply(a, a, SIZE, SIZE, SIZE);
      seconds[call] = (System.nanoTime() - start) / 1e9;
    }
    double warm = SweepPoint.median(Arrays.copyOfRange(seconds, WARM_CALLS / 2, WARM_CALLS));
    return new double[] {seconds[0], seconds[4], warm};
  }

  private static double[] planning(boolean transform) {
    long start = System.nanoTime();
    try (RedBlue runtime = RedBlue.open()) {
      (transform ? Fft.plan(runtime, 1, SIZE * SIZE) : Product.plan(runtime, SIZE, SIZE, SIZE))
          .close();
      return new double[] {(System.nanoTime() - start) / 1e9};
    }
  }

  private static double[] tinyRuns() {
    TaskGraph graph = new TaskGraph();
    graph.rawNode("nothing", 1, new Nothing());
    try (RedBlue runtime = RedBlue.open()) {
      Plan plan = runtime.plan(graph, PlanOptions.defaults().withPlanningTime(Duration.ZERO));
      Runnable thousand =
          () -> {
            for (int run = 0; run < 1000; run++) {
              plan.run();
            }
          };
      double[] rounds = new double[21];
      Arrays.setAll(rounds, _ -> WarmUp.repeat(Duration.ofMillis(100), thousand) / 1000);
      return new double[] {SweepPoint.median(rounds)};
    }
  }
}
