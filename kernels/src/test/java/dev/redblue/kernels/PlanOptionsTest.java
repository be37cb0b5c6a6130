package dev.redblue.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Settings;
import dev.redblue.scheduler.Schedulers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built-in workloads heed a plan's options. */
class PlanOptionsTest {
  private static final int SIDE = 32;

  private final List<String> log = new ArrayList<>();
  @AutoClose private final RedBlue runtime = RedBlue.open(Settings.defaults().withLog(log::add));
  private final double[] data = new SplittableRandom(1).doubles(SIDE * SIDE).toArray();

  @TempDir Path folder;

  private PlanOptions stored() {
    return PlanOptions.defaults().withStoreFile(folder.resolve("store")).withCheckpoints(4);
  }

  private double[] square(PlanOptions options) {
    double[] result = new double[data.length];
    try (Product product = Product.plan(runtime, SIDE, SIDE, SIDE, options)) {
      product.run(data, data, result);
    }
    return result;
  }

  @Test
  void workloadResumesItsOwnStoreOnTheStoresShades() {
    for (int shades : new int[] {1, 3}) {
      double[] first = square(stored().withShades(shades));
      log.clear();

      assertThat(square(stored().withResume(true))).isEqualTo(first);
      assertThat(log).singleElement().asString().matches("resuming after \\d+ of \\d+ supersteps");
    }
  }

  @Test
  void inverseTransformRefusesTheForwardOnesStore() {
    double[] result = new double[data.length];
    try (Fft forward = Fft.plan(runtime, 1, data.length / 2, stored().withShades(1))) {
      forward.run(data, result);
    }

    PlanOptions resume = stored().withResume(true);
    assertThatThrownBy(() -> Fft.planInverse(runtime, 1, data.length / 2, resume).run(data, result))
        .hasMessageContainingAll("cannot resume", "another plan");
  }

  @Test
  void schedulerTakesThePlaceOfTheWorkloadsOwn() {
    AtomicInteger asked = new AtomicInteger();
    PlanOptions options =
        PlanOptions.defaults()
            .withShades(1)
            .withScheduler(
                problem -> {
                  asked.incrementAndGet();
                  return Schedulers.baseline().schedule(problem);
                });

    assertThat(square(options))
        .containsExactly(Product.multiply(data, data, SIDE, SIDE, SIDE), within(1e-12));
    assertThat(asked).hasPositiveValue();
  }
}
