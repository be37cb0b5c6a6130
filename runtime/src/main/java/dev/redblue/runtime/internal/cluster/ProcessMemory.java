package dev.redblue.runtime.internal.cluster;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.compile.AddressMap;
import dev.redblue.runtime.internal.exec.Cancellation;
import dev.redblue.runtime.internal.exec.Pass;
import dev.redblue.runtime.internal.exec.WorkerPool;
import dev.redblue.runtime.internal.exec.Workspace;
import dev.redblue.runtime.internal.store.ArenaMemory;
import dev.redblue.runtime.support.Cluster;
import dev.redblue.runtime.support.Collectives;
import dev.redblue.runtime.support.Lines;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One process's part of a plan: its shades, its share of slow memory and its messages' buffer. */
public final class ProcessMemory implements AutoCloseable {
  /** Outputs go to the other processes in pieces of about so many doubles. */
  private static final int PIECE = 1 << 20;

  private static final int[] NO_NODES = {};

  private final Cluster cluster;
  private final Distribution distribution;
  private final ArenaMemory store;
  private final @Nullable Workspace workspace;
  private ArenaMemory buffer = new ArenaMemory(0);

  /** Takes the memory. An idle process takes none. */
  public ProcessMemory(
      Cluster cluster, MessageSchedule schedule, WorkerPool pool, boolean tracing) {
    this.cluster = cluster;
    distribution = schedule.distribution;
    store = new ArenaMemory(distribution.doubles(cluster.process()));
    workspace =
        cluster.process() < distribution.partition.active()
            ? new Workspace(schedule.programOf(cluster.process()), store, pool, tracing)
            : null;
  }

  MemorySegment slow() {
    return store.segment();
  }

  long[] places() {
    return Objects.requireNonNull(workspace).places();
  }

  /** A buffer of at least so many doubles, in place of the last. */
  MemorySegment buffer(long doubles) {
    if (buffer.segment().byteSize() < doubles * Double.BYTES) {
      buffer.close();
      buffer = new ArenaMemory(doubles);
    }
    return buffer.segment();
  }

  /** Its shades, if it has any. */
  public Optional<Workspace> workspace() {
    return Optional.ofNullable(workspace);
  }

  private int[] at(int process, int[] values) {
    return Arrays.stream(values).filter(value -> distribution.home[value] == process).toArray();
  }

  /** Feeds, or drains, those of some nodes whose home this is. */
  public void transfer(Pass pass, int[] nodes, Cancellation cancellation) {
    if (workspace != null) {
      Pass plain =
          new Pass(
              SharedFiles.carrying(pass.feed(), false),
              pass.stretch(),
              SharedFiles.carrying(pass.drain(), true),
              null);
      workspace.execute(plain, at(cluster.process(), nodes), null, cancellation);
    }
  }

  /** Runs a pass together with the other processes, and returns its nanoseconds here. */
  public long run(Collectives all, MessageSchedule schedule, Pass pass, Cancellation cancellation) {
    if (workspace == null) {
      return 0;
    }
    long start = System.nanoTime();
    NetworkPipeline pipeline = new NetworkPipeline(all.network(), schedule, this, pass);
    cluster.keepPolling(pipeline.exchange::pollIfDue);
    try {
      workspace.execute(
          new Pass(null, pass.stretch(), null, pass.nodeNanos()), NO_NODES, pipeline, cancellation);
    } finally {
      cluster.keepPolling(null);
      pipeline.abort();
    }
    return System.nanoTime() - start;
  }

  /**
   * Drains some nodes: into shared files from their homes, and else on every process. Returns the
   * bytes that all of them sent for it.
   */
  public long drain(
      Collectives all, int[] nodes, Transfer drain, SharedFiles files, Cancellation cancellation) {
    transfer(
        Pass.reading(drain),
        Arrays.stream(nodes).filter(files.nodes()::get).toArray(),
        cancellation);
    int[] others = Arrays.stream(nodes).filter(node -> !files.nodes().get(node)).toArray();
    long sent = gather(all, others, Objects.requireNonNull(SharedFiles.carrying(drain, true)));
    files.publish(all);
    return sent;
  }

  private long gather(Collectives all, int[] nodes, Transfer drain) {
    int longest = Arrays.stream(nodes).map(node -> distribution.lengths[node]).max().orElse(0);
    double[] value = new double[longest + Lines.DOUBLES];
    MemorySegment piece =
        buffer(
            Math.min(
                Math.max(PIECE, longest),
                Arrays.stream(nodes).mapToLong(node -> distribution.lengths[node]).sum()));
    long sent = 0;
    for (int root = 0; root < cluster.processes(); root++) {
      int[] own = at(root, nodes);
      for (int first = 0, end = 0; first < own.length; first = end) {
        long bytes = 0;
        for (;
            end < own.length && (end == first || bytes + bytes(own[end]) <= PIECE * Double.BYTES);
            end++) {
          if (root == cluster.process()) {
            MemorySegment.copy(
                slow(), places()[own[end]] * Double.BYTES, piece, bytes, bytes(own[end]));
          }
          bytes += bytes(own[end]);
        }
        all.await(all.network().broadcast(piece.asSlice(0, bytes), root));
        sent += bytes * (cluster.processes() - 1);
        unpack(piece, Arrays.copyOfRange(own, first, end), value, drain);
      }
    }
    return sent;
  }

  private void unpack(MemorySegment piece, int[] nodes, double[] value, Transfer drain) {
    long position = 0;
    for (int node : nodes) {
      MemorySegment.copy(piece, JAVA_DOUBLE, position, value, 0, distribution.lengths[node]);
      drain.copy(node, value, 0);
      position += bytes(node);
    }
  }

  private long bytes(int value) {
    return (long) distribution.lengths[value] * Double.BYTES;
  }

  /** The inputs that it holds, for use between passes. */
  public List<MemorySegment> inputs() {
    return values(value -> distribution.slow.firstWrite()[value] == AddressMap.BEFORE);
  }

  /** The other values that it holds when a superstep starts, for use between passes. */
  public List<MemorySegment> live(int superstep) {
    return values(
        value ->
            distribution.slow.firstWrite()[value] != AddressMap.BEFORE
                && distribution.slow.isLive(value, superstep));
  }

  private List<MemorySegment> values(IntPredicate wanted) {
    return Arrays.stream(
            at(
                cluster.process(),
                IntStream.range(0, distribution.home.length).filter(wanted).toArray()))
        .mapToObj(value -> slow().asSlice(places()[value] * Double.BYTES, bytes(value)))
        .toList();
  }

  /** A worker that was left behind fails at its next use of the buffer. */
  @Override
  public void close() {
    buffer.close();
    if (workspace == null) {
      store.close();
    } else {
      workspace.close();
    }
  }
}
