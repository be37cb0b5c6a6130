package dev.redblue.kernels.internal;

import dev.redblue.runtime.Candidate;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.TaskGraph;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

  /** A plan, with the tiling whose transfers fit it. Close the plan when done. */
  public record Planned(Tiling tiling, Plan plan) {}

  /** A planner that leaves the tile size open. */
  public Planner(RedBlue runtime, PlanOptions options) {
    this(runtime, options, OptionalInt.empty());
  }

  /** The plan with the best predicted time, or that of the run that is to be resumed. */
  public Planned fastest(Workload workload) {
    return plan(workload, Integer.MAX_VALUE, options);
  }

  /** The workload's first choice, which takes no prediction. */
  public Planned first(Workload workload) {
    return plan(workload, 1, options.withShades(options.shades().orElse(runtime.shades())));
  }

  private List<Tiling> tilings(Workload workload, int shades) {
    return workload.tilings(
        new TilingRequest(shades, options.fastMemory(), tile, runtime.cacheBytes()));
  }

  private Planned plan(Workload workload, int most, PlanOptions chosen) {
    Map<TaskGraph, Tiling> tried = new HashMap<>();
    Plan plan =
        runtime.planFastest(
            shades -> {
              List<Candidate> candidates = new ArrayList<>();
              for (Tiling tiling : tilings(workload, shades).stream().limit(most).toList()) {
                tried.put(tiling.graph().version(version(workload, tiling)), tiling);
                candidates.add(
                    new Candidate(tiling.graph(), tiling.scheduler(), tiling.fastMemory()));
              }
              return candidates;
            },
            chosen);
    return new Planned(Objects.requireNonNull(tried.get(plan.taskGraph())), plan);
  }

  private static String version(Workload workload, Tiling tiling) {
    return "redblue: "
        + workload.describe()
        + "; layout "
        + LAYOUT_VERSION
        + "; tile "
        + tiling.tile()
        + "; "
        + VectorPath.CHOSEN.describe();
  }
}
