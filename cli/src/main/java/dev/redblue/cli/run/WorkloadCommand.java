package dev.redblue.cli.run;

import dev.redblue.cli.Summary;
import dev.redblue.cli.data.Data;
import dev.redblue.cli.data.ResultFiles;
import dev.redblue.cli.data.Storage;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.scheduler.Scheduler;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A run of one {@link Workload}, which has one result. */
abstract class WorkloadCommand extends ComputeCommand {
  @Option(
      names = "--out",
      order = 10,
      paramLabel = "FILE",
      description =
          "Write the result as .npy, .mtx, .csv or .tsv, unless it is wrong or overflows.")
  @Nullable Path out;

  /** Reads what is to be computed. */
  abstract Job job(Storage storage);

  /** Plans the job, with a general scheduler if the user asked for one. */
  abstract WorkloadPlan plan(
      RedBlue runtime, PlanOptions plan, @Nullable Scheduler scheduler, Job job);

  /** Adds the lines and keys that say how the plan came about. */
  abstract void describe(WorkloadPlan planned, Summary summary);

  @Override
  final List<Path> outputFiles() {
    return out == null ? List.of() : List.of(out);
  }

  @Override
  final Computation read(Storage storage) {
    return new JobComputation(job(storage), storage);
  }

  private final class JobComputation implements Computation {
    private final Job job;
    private final Storage storage;

    JobComputation(Job job, Storage storage) {
      this.job = job;
      this.storage = storage;
    }

    @Override
    public String describe() {
      return job.workload().describe();
    }

    @Override
    public double flops() {
      return job.workload().flops();
    }

    @Override
    public long[] missingLengths() {
      List<Long> operands = job.operands().isEmpty() ? job.workload().operandLengths() : List.of();
      return LongStream.concat(
              operands.stream().mapToLong(Long::longValue),
              LongStream.of(job.workload().resultLength()))
          .toArray();
    }

    @Override
    public Planned plan(RedBlue runtime, PlanOptions plan, @Nullable Scheduler scheduler) {
      WorkloadPlan planned = WorkloadCommand.this.plan(runtime, plan, scheduler, job);
      return new Planned(
          planned.plan(),
          summary -> WorkloadCommand.this.describe(planned, summary),
          files ->
              new JobExecution(job.workload(), operands(), planned, storage, () -> result(files)));
    }

    private Data result(ResultFiles files) {
      return new Data(
          job.result(),
          files.allocate(out == null ? ResultFiles.NONE : 0, job.result(), false, false));
    }

    private List<MemorySegment> operands() {
      if (!job.operands().isEmpty()) {
        return job.operands();
      }
      output.progress("making random inputs");
      List<MemorySegment> operands =
          job.workload().operandLengths().stream().map(storage::zeros).toList();
      job.workload().randomize(options.seed, operands);
      return operands;
    }
  }
}
