package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Sync;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.checkpoint.StoredPlan;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.io.StrategyFiles;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * A saved plan: a strategy file with a few more header lines.
 *
 * @param strategy the strategy
 * @param sync how its shades wait
 * @param checkpoints how many checkpoints it was asked for
 */
public record PlanFile(Strategy strategy, Sync sync, int checkpoints) {
  private static final String VERSION = "1";

  public static PlanFile read(Path file, TaskTable tasks) {
    StrategyFiles.Contents contents = StrategyFiles.readContents(file, tasks.graph());
    Map<String, String> header = contents.extras();
    if (!VERSION.equals(header.get("plan"))) {
      throw new InputException(
          header.containsKey("plan")
              ? file + ": the plan has a format version that this release does not know"
              : file + ": this is a strategy, not a plan; PlanOptions.withStrategy takes it");
    }
    if (!StoredPlan.checksum(tasks).equals(header.get("tasks"))) {
      throw new InputException(
          file + ": the plan is for another graph: its nodes' names, lengths or inputs differ");
    }
    try {
      return new PlanFile(
          contents.strategy(),
          Sync.valueOf(header.getOrDefault("sync", "").toUpperCase(Locale.ROOT)),
          Integer.parseInt(header.getOrDefault("checkpoints", "0")));
    } catch (IllegalArgumentException e) {
      throw new InputException(file + ": the plan's sync or checkpoints line is damaged", e);
    }
  }

  public void write(Path file, TaskTable tasks) {
    write(file, tasks, new HashMap<>());
  }

  void writeBesideStore(Path file, TaskTable tasks) {
    write(file, tasks, new HashMap<>(Map.of(StoredPlan.STORE_KEY, "beside")));
  }

  private void write(Path file, TaskTable tasks, Map<String, String> header) {
    header.put("plan", VERSION);
    header.put("tasks", StoredPlan.checksum(tasks));
    header.put("sync", sync.name().toLowerCase(Locale.ROOT));
    if (checkpoints > 0) {
      header.put("checkpoints", Integer.toString(checkpoints));
    }
    StrategyFiles.write(file, tasks.graph(), strategy, header);
  }
}
