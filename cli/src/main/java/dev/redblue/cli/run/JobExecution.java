package dev.redblue.cli.run;

import dev.redblue.cli.data.Data;
import dev.redblue.cli.data.Storage;
import dev.redblue.cli.data.TypedData;
import dev.redblue.kernels.support.Rescaling;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.support.Cluster;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A workload's plan on its operands, which are rescaled if they are huge. */
final class JobExecution implements Computation.Execution {
  private final Workload workload;
  private final List<MemorySegment> operands;
  private final Rescaling rescaling;
  private final WorkloadPlan planned;
  private final Transfer feed;
  private final Supplier<Data> allocation;
  private @Nullable Data result;

  /** The result is allocated when it is first needed. */
  JobExecution(
      Workload workload,
      List<MemorySegment> operands,
      WorkloadPlan planned,
      Storage storage,
      Supplier<Data> allocation) {
    this.workload = workload;
    this.operands = operands;
    this.planned = planned;
    this.allocation = allocation;
    rescaling =
        new Rescaling(
            Integer.parseInt(
                Cluster.fromLeader(
                    "the scale",
                    () -> String.valueOf(Rescaling.of(workload, operands).exponent()))));
    feed = planned.feed(rescaling.shrink(operands, storage::zeros));
  }

  private Data result() {
    result = result == null ? allocation.get() : result;
    return result;
  }

  @Override
  public void load() {
    planned.plan().load(feed);
  }

  @Override
  public void read() {
    planned.plan().read(planned.drain(result().values()));
  }

  @Override
  public Measurement runEndToEnd() {
    return planned.plan().run(feed, planned.drain(result().values()));
  }

  @Override
  public List<MemorySegment> results() {
    return List.of(result().values());
  }

  @Override
  public Verification finish() {
    rescaling.restore(result().values());
    return Verification.of(workload.verify(operands, result().values()), result());
  }

  @Override
  public TypedData output(int file) {
    return new TypedData(result());
  }
}
