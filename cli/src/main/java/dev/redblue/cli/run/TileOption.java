package dev.redblue.cli.run;

import dev.redblue.cli.Summary;
import dev.redblue.kernels.support.VectorPath;
import dev.redblue.scheduler.InputException;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The mixin of a run whose arrays are cut into tiles. */
final class TileOption {
  @Option(
      names = "--tile",
      order = 22,
      paramLabel = "N",
      description = "The tile size (default: by predicted time).")
  @Nullable Integer tile;

  void requireValid() {
    if (tile != null && tile < 1) {
      throw new InputException("--tile must be at least 1, not " + tile);
    }
  }

  OptionalInt size() {
    return tile == null ? OptionalInt.empty() : OptionalInt.of(tile);
  }

  /** Adds the kernels and the scheduler of a plan, whose tile size is 0 if nothing takes one. */
  static void describe(int side, RunOptions options, Summary summary) {
    String scheduler = options.wantsGeneralScheduler() ? options.schedulerName() : "own";
    summary
        .line("kernels", VectorPath.CHOSEN.describe() + (side == 0 ? "" : ", tile " + side))
        .line("scheduler", options.wantsGeneralScheduler() ? scheduler : "the workload's own")
        .key("vectorBits", VectorPath.CHOSEN.bits())
        .key("tile", side)
        .key("scheduler", scheduler);
  }
}
