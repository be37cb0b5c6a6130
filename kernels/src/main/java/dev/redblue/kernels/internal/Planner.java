package dev.redblue.kernels.internal;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.scheduler.Scheduler;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Plans a workload. What the user left open of tile size, k and fast memory goes by predicted time.
 *
 * @param runtime where it is to run
 * @param options the user's options, but for the scheduler
 * @param tile the tile size, if the user named one
 * @param scheduler a general scheduler, in place of the workload's own
 */
public record Planner(
    RedBlue runtime, PlanOptions options, OptionalInt tile, @Nullable Scheduler scheduler) {
  /** A later tiling must be predicted this much faster, or noise would decide. */
  private static final double MARGIN = 0.98;

  /** A kernel can be this much quicker when the other cores are idle. */
  private static final double ALONE = 0.8;

  /** A plan, with the tiling whose transfers fit it. Close the plan when done. */
  public record Planned(Tiling tiling, Plan plan) {}

  /** A planner that leaves the tile size open and takes the workload's own scheduler. */
  public Planner(RedBlue runtime, PlanOptions options) {
    this(runtime, options, OptionalInt.empty(), null);
  }

  /** The plan with the best predicted time. */
  public Planned fastest(Workload workload) {
    Planned best = fastest(workload, shades());
    if (options.shades().isEmpty() && shades() > 1) {
      double computing = best.plan.prediction().timeline().seconds(Phase.COMPUTE);
      if (ALONE * computing < best.plan.predictedSeconds()) {
        best = faster(best, fastest(workload, 1));
      }
    }
    return best;
  }

  /** The workload's first choice. No measurement sways it, so a resumed run gets the same graph. */
  public Planned first(Workload workload) {
    return plan(tilings(workload, shades()).getFirst(), shades());
  }

  private Planned fastest(Workload workload, int shades) {
    List<Tiling> tilings = tilings(workload, shades);
    Planned best = plan(tilings.getFirst(), shades);
    for (Tiling tiling : tilings.subList(1, tilings.size())) {
      best = faster(best, plan(tiling, shades));
    }
    return best;
  }

  /** The loser has never run, so it holds no memory to free. */
  private static Planned faster(Planned best, Planned other) {
    return other.plan.predictedSeconds() < MARGIN * best.plan.predictedSeconds() ? other : best;
  }

  private int shades() {
    return options.shades().orElse(runtime.shades());
  }

  private List<Tiling> tilings(Workload workload, int shades) {
    return workload.tilings(
        new TilingRequest(shades, options.fastMemory(), tile, runtime.cacheBytes()));
  }

  private Planned plan(Tiling tiling, int shades) {
    PlanOptions fixed =
        options
            .withShades(shades)
            .withFastMemory(tiling.fastMemory())
            .withScheduler(scheduler == null ? tiling.scheduler() : scheduler);
    return new Planned(tiling, runtime.plan(tiling.graph(), fixed));
  }
}
