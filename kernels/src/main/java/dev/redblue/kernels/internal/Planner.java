package dev.redblue.kernels.internal;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Timeline;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.checkpoint.KernelIdentity;
import dev.redblue.runtime.internal.checkpoint.StoreFiles;
import dev.redblue.runtime.internal.checkpoint.StoredPlan;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Plans a workload. What the user left open of tile size, k and fast memory goes by predicted time.
 *
 * @param runtime where it is to run
 * @param options the user's options
 * @param tile the tile size, if the user named one
 */
public record Planner(RedBlue runtime, PlanOptions options, OptionalInt tile) {
  /** It rises whenever a kernel or a transfer changes what a stored value means. */
  private static final int LAYOUT_VERSION = 1;

  /** A later tiling must be predicted this much faster, or noise would decide. */
  private static final double MARGIN = 0.98;

  /** The share of their time that kernels and moves may shrink to when the other cores are idle. */
  private static final double KERNELS_ALONE = 0.8;

  private static final double MOVES_ALONE = 0.5;

  /** In a run this short, the moves may all be from core to core, and vanish. */
  private static final double SHORT_SECONDS = 1e-3;

  /** A plan, with the tiling whose transfers fit it. Close the plan when done. */
  public record Planned(Tiling tiling, Plan plan) {}

  /** A planner that leaves the tile size open. */
  public Planner(RedBlue runtime, PlanOptions options) {
    this(runtime, options, OptionalInt.empty());
  }

  /** The plan with the best predicted time, or that of the run that is to be resumed. */
  public Planned fastest(Workload workload) {
    Optional<StoredPlan> stored =
        options.resumedStore().flatMap(store -> new StoreFiles(store).storedPlan());
    if (stored.isPresent()) {
      return resumed(workload, stored.get());
    }
    Planned best = fastest(workload, shades());
    if (options.shades().isEmpty() && shades() > 1 && mightRunSoonerAlone(best.plan)) {
      best = faster(best, fastest(workload, 1));
    }
    return best;
  }

  /** Where no tiling is the stored one, the runtime refuses the first, and says why. */
  private Planned resumed(Workload workload, StoredPlan stored) {
    int shades = options.shades().orElse(stored.shades());
    List<Tiling> tilings = tilings(workload, shades);
    Tiling tiling =
        tilings.stream()
            .filter(candidate -> stored.isFor(TaskTable.of(candidate.graph())))
            .findFirst()
            .orElse(tilings.getFirst());
    return plan(workload, tiling, shades);
  }

  /** The workload's first choice, which takes no prediction. */
  public Planned first(Workload workload) {
    return plan(workload, tilings(workload, shades()).getFirst(), shades());
  }

  /** A plan for one shade needs calibrations of its own, so it is made only if it could win. */
  private static boolean mightRunSoonerAlone(Plan plan) {
    Timeline timeline = plan.prediction().timeline();
    double moving = timeline.seconds(Phase.LOAD) + timeline.seconds(Phase.SAVE);
    double least = KERNELS_ALONE * timeline.seconds(Phase.COMPUTE) + MOVES_ALONE * moving;
    return plan.predictedSeconds() < SHORT_SECONDS || least < plan.predictedSeconds();
  }

  private Planned fastest(Workload workload, int shades) {
    List<Tiling> tilings = tilings(workload, shades);
    Planned best = plan(workload, tilings.getFirst(), shades);
    for (Tiling tiling : tilings.subList(1, tilings.size())) {
      best = faster(best, plan(workload, tiling, shades));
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

  private Planned plan(Workload workload, Tiling tiling, int shades) {
    String version =
        String.format(
            Locale.ROOT,
            "%s%s; tile %d; layout %d; %d-bit kernels%s",
            KernelIdentity.BUILT_IN,
            workload.describe(),
            tiling.tile(),
            LAYOUT_VERSION,
            VectorPath.CHOSEN.bits(),
            VectorPath.CHOSEN.fused() ? " with FMA" : "");
    PlanOptions fixed =
        options
            .withShades(shades)
            .withFastMemory(tiling.fastMemory())
            .withScheduler(options.scheduler().orElseGet(tiling::scheduler));
    return new Planned(tiling, runtime.plan(tiling.graph().version(version), fixed));
  }
}
