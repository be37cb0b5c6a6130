package dev.redblue.cli.run;

import dev.redblue.kernels.support.Verdict;
import dev.redblue.kernels.support.Workload;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.support.Paging;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Limits;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/**
 * A graph file under the {@link SyntheticKernel}. Its one operand is the loaded sources and its
 * result the sinks, each end to end in the file's order.
 */
public final class GraphWorkload implements Workload {
  final Graph graph;

  /** The doubles in a unit of size. */
  final int unit;

  private final String name;
  private final long stepsPerWork;
  private final boolean loadsSources;
  private final long[] sourceStarts;
  private final long[] sinkStarts;

  /** Refuses scales that make the work or a value too large. */
  public GraphWorkload(
      String name, Graph graph, long stepsPerWork, int unit, boolean loadsSources) {
    this.name = name;
    this.graph = graph;
    this.stepsPerWork = stepsPerWork;
    this.unit = unit;
    this.loadsSources = loadsSources;
    if ((double) graph.totalWork() * (double) stepsPerWork > (double) Limits.TOTAL_WEIGHT) {
      throw new InputException(name + " has more than 2^53 steps of work: lower --work-scale");
    }
    for (int node = 0; node < graph.nodes(); node++) {
      if (graph.size(node) > TaskGraph.MAX_LENGTH / unit) {
        throw new InputException(
            "%s: node %s of size %d would take more than 8 GiB: lower --size-scale"
                .formatted(name, graph.name(node), graph.size(node)));
      }
    }
    sourceStarts = starts(this::isLoaded);
    sinkStarts = starts(node -> graph.outDegree(node) == 0);
  }

  private long[] starts(IntPredicate included) {
    long[] starts = new long[graph.nodes() + 1];
    for (int node = 0; node < graph.nodes(); node++) {
      starts[node + 1] = starts[node] + (included.test(node) ? length(node) : 0);
    }
    return starts;
  }

  /** Its nodes as tasks. */
  public TaskGraph taskGraph() {
    return new GraphTiling(this).graph();
  }

  boolean isLoaded(int node) {
    return loadsSources && graph.inDegree(node) == 0;
  }

  int length(int node) {
    return (int) graph.size(node) * unit;
  }

  SyntheticKernel kernel(int node) {
    return new SyntheticKernel(node, graph.work(node) * stepsPerWork);
  }

  void readSource(MemorySegment operand, int node, double[] memory, int offset) {
    Paging.read(operand, sourceStarts[node], memory, offset, length(node));
  }

  void writeSink(MemorySegment result, int node, double[] memory, int offset) {
    Paging.write(result, sinkStarts[node], memory, offset, length(node));
  }

  @Override
  public String describe() {
    return name;
  }

  @Override
  public double flops() {
    return 0;
  }

  @Override
  public List<Long> operandLengths() {
    return List.of(sourceStarts[graph.nodes()]);
  }

  @Override
  public long resultLength() {
    return sinkStarts[graph.nodes()];
  }

  @Override
  public void randomize(long seed, List<MemorySegment> operands) {
    SplittableRandom random = new SplittableRandom(seed);
    for (long i = 0; i < sourceStarts[graph.nodes()]; i++) {
      Paging.set(operands.getFirst(), i, random.nextDouble());
    }
  }

  /** Evaluates serially. A node needs only the digests of its inputs, so no value is kept. */
  @Override
  public Verdict verify(List<MemorySegment> operands, MemorySegment result) {
    long[] digests = new long[graph.nodes()];
    double[] value = new double[0];
    for (int node : graph.topologicalOrder()) {
      int length = length(node);
      value = value.length < length ? new double[length] : value;
      if (isLoaded(node)) {
        readSource(operands.getFirst(), node, value, 0);
      } else {
        long hash = kernel(node).start();
        for (int i = 0; i < graph.inDegree(node); i++) {
          hash = SyntheticKernel.absorb(hash, digests[graph.input(node, i)]);
        }
        kernel(node).finish(hash, value, 0, length);
      }
      digests[node] = SyntheticKernel.digest(value, 0, length);
      if (graph.outDegree(node) == 0) {
        double[] found = new double[length];
        Paging.read(result, sinkStarts[node], found, 0, length);
        if (!Arrays.equals(found, 0, length, value, 0, length)) {
          return Verdict.WRONG;
        }
      }
    }
    return Verdict.RIGHT;
  }
}
