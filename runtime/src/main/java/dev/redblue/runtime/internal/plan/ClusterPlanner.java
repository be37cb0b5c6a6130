package dev.redblue.runtime.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.redblue.runtime.internal.cluster.Partition;
import dev.redblue.runtime.internal.exec.Cancellation;
import dev.redblue.runtime.support.Cluster;
import dev.redblue.runtime.support.Collectives;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plans on process 0, since searches and measurements would differ between processes, and has the
 * others follow. Whatever refuses the plan on one process refuses it on all, and the job goes on.
 */
final class ClusterPlanner {
  private final Engine engine;
  private final Cluster cluster;
  private final Planner planner;
  private final PlanRequest options;
  private @Nullable Choice choice;
  private byte[] shared = {};

  ClusterPlanner(Engine engine, Cluster cluster, Planner planner, PlanRequest options) {
    this.engine = engine;
    this.cluster = cluster;
    this.planner = planner;
    this.options = options;
  }

  Planned plan(Cancellation cancellation) {
    if (options.storeFile() == null
        ? options.checkpoints() > 0 || options.resume()
        : options.checkpoints() == 0 && !options.resume()) {
      throw new InputException(
          "in a cluster slow memory is main memory, and a store file is for checkpoints: ask for"
              + " both or neither");
    }
    Optional<String> refusal =
        cluster.call(
            "planning",
            cancellation::check,
            all -> {
              engine.measureNetwork(all);
              return onAll(all, this::lead)
                  .or(
                      () -> {
                        shared = all.broadcast(shared);
                        return onAll(all, this::follow);
                      })
                  .or(() -> compare(all));
            });
    if (refusal.isPresent()) {
      throw new InputException(refusal.get());
    }
    Choice own = Objects.requireNonNull(choice);
    return new Planned(
        own.candidate(),
        new ClusterExecutor(
            engine, own.compiled(), Objects.requireNonNull(own.compiled().cluster), shared),
        own.forecaster());
  }

  /** The first refusal that any process meets. */
  private Optional<String> onAll(Collectives all, Runnable step) {
    String refusal = "";
    try {
      step.run();
    } catch (InputException e) {
      refusal =
          (cluster.process() == 0 ? "" : "process " + cluster.process() + ": ") + e.getMessage();
    }
    return all.allGather(refusal.getBytes(UTF_8)).stream()
        .filter(bytes -> bytes.length > 0)
        .findFirst()
        .map(bytes -> new String(bytes, UTF_8));
  }

  private void lead() {
    Path file = options.storeFile();
    if (cluster.process() > 0) {
      return;
    } else if (file != null && options.resume() && Files.exists(file)) {
      resume(file);
      return;
    }
    Choice best = planner.plan();
    CompiledPlan compiled = best.compiled();
    Partition partition = Objects.requireNonNull(compiled.cluster).partition();
    int candidate = planner.builder.candidatesFor(partition.shades()).indexOf(best.candidate());
    shared =
        new SharedPlan(
                partition,
                candidate,
                SharedPlan.identityOf(compiled.program.tasks()),
                compiled.asFile())
            .toBytes();
    choice = best;
  }

  private void resume(Path file) {
    try {
      shared = Files.readAllBytes(file);
      follow();
    } catch (IOException e) {
      throw new InputException("cannot resume from " + file + ": " + Messages.reason(e), e);
    } catch (InputException e) {
      throw new InputException("cannot resume from " + file + ": " + e.getMessage(), e);
    }
  }

  private void follow() {
    if (choice != null) {
      return;
    }
    SharedPlan plan;
    try {
      plan = SharedPlan.of(shared);
    } catch (IOException e) {
      throw new InputException(Messages.reason(e), e);
    }
    if (plan.partition().processes() != cluster.processes()) {
      throw new InputException(
          "it is for %d processes, not %d"
              .formatted(plan.partition().processes(), cluster.processes()));
    }
    choice = new PlanReader(planner.builder).follow(plan);
  }

  private Optional<String> compare(Collectives all) {
    CompiledPlan compiled = Objects.requireNonNull(choice).compiled();
    PlanRequest own = compiled.options;
    long[][] sums =
        all.allGather(
            KernelCode.checksum(compiled.program.tasks()),
            own.memory().orElse(-1),
            own.tracing() ? 1 : 0,
            own.resume() ? 1 : 0,
            own.storeFile() == null ? 0 : 1);
    return IntStream.range(1, sums.length)
        .filter(other -> !Arrays.equals(sums[other], sums[0]))
        .mapToObj(
            other ->
                "process %d has %s than process 0"
                    .formatted(
                        other,
                        sums[other][0] == sums[0][0]
                            ? "other options for memory, tracing or checkpoints"
                            : "other code in its kernels"))
        .findFirst();
  }
}
