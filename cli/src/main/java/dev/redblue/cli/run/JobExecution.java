package dev.redblue.cli.run;

import dev.redblue.cli.data.Data;
import dev.redblue.cli.data.Storage;
import dev.redblue.cli.data.TypedData;
import dev.redblue.kernels.support.Rescaling;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** A workload's plan on its operands, which are rescaled if they are huge. */
final class JobExecution implements Computation.Execution {
  private final Workload workload;
  private final List<MemorySegment> operands;
  private final Data result;
  private final Rescaling rescaling;
  private final Plan plan;
  private final Transfer feed;
  private final Transfer drain;

  JobExecution(Job job, List<MemorySegment> operands, WorkloadPlan planned, Storage storage) {
    workload = job.workload();
    this.operands = operands;
    result = storage.zeros(job.result());
    rescaling = Rescaling.of(workload, operands);
    plan = planned.plan();
    feed = planned.feed(rescaling.shrink(operands, storage::zeros));
    drain = planned.drain(result.values());
  }

  @Override
  public void load() {
    plan.load(feed);
  }

  @Override
  public void read() {
    plan.read(drain);
  }

  @Override
  public void runEndToEnd() {
    plan.run(feed, drain);
  }

  @Override
  public List<MemorySegment> results() {
    return List.of(result.values());
  }

  @Override
  public Verification finish() {
    rescaling.restore(result.values());
    return Verification.of(workload.verify(operands, result.values()), result);
  }

  @Override
  public TypedData output(int file) {
    return new TypedData(result);
  }
}
