package dev.redblue.runtime.internal.exec;

import dev.redblue.runtime.Placement;
import dev.redblue.runtime.RunException;
import dev.redblue.runtime.RunException.Reason;
import dev.redblue.runtime.internal.os.Pinning;
import dev.redblue.runtime.internal.os.Topology;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.jctools.queues.atomic.MpscAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * The workers of one runtime, started as plans need them. One thread at a time may use it.
 *
 * <p>When a job fails or is stopped, its workers are interrupted and get a short grace. One that is
 * still inside a kernel after that is left behind and replaced. It holds the job's memory until the
 * kernel returns, and then ends without touching anything.
 */
public final class WorkerPool implements AutoCloseable {
  private static final Duration GRACE = Duration.ofMillis(500);

  /** How long a thread that a kernel starts may have to share the CPU of its worker. */
  private static final long HEIR_NANOS = 100_000_000;

  private final Topology topology;
  private final @Nullable Pinning pinning;
  private final String whyUnpinned;
  private final List<Worker> workers = new ArrayList<>();

  /** A pool of no workers yet. Where the user has no wish about pinning, the quota decides. */
  public WorkerPool(Topology topology, @Nullable Boolean pin) {
    this.topology = topology;
    Optional<String> obstacle = Pinning.obstacle();
    if (pin == null && topology.isRationed()) {
      obstacle = Optional.of("the CPU quota is below the number of CPUs, so they are shared");
    } else if (pin != null && !pin) {
      obstacle = Optional.of("pinning is turned off");
    }
    pinning = obstacle.isEmpty() ? new Pinning(topology) : null;
    whyUnpinned = obstacle.orElse("the system refused the affinity mask");
  }

  /** Whether the caller is one of its workers, and so inside a kernel. Any thread may ask. */
  public boolean isOwnThread() {
    return Thread.currentThread() instanceof Worker worker && worker.belongsTo(this);
  }

  /** The thread ids of the first so many workers. */
  public long[] threads(int shades) {
    ensureWorkers(shades);
    return workers.stream().limit(shades).mapToLong(Thread::threadId).toArray();
  }

  /** Whether so many shades cannot all be busy at once. */
  public boolean isCrowded(int shades) {
    return shades > topology.usable();
  }

  /** Where the first so many workers run, as read back from the system. */
  public Placement placement(int shades) {
    ensureWorkers(shades);
    List<Integer> cpus = workers.stream().limit(shades).map(Worker::pinnedCpu).toList();
    return cpus.contains(Pinning.UNPINNED)
        ? new Placement(List.of(), whyUnpinned)
        : new Placement(cpus, "");
  }

  /** Runs a job to its end, or throws a {@link RunException} that says why not. */
  void execute(WorkerJob job, Cancellation cancellation) {
    cancellation.check();
    ensureWorkers(job.shades());
    List<Worker> busy = new ArrayList<>(workers.subList(0, job.shades()));
    Queue<Worker> events = new MpscAtomicArrayQueue<>(Math.max(2, busy.size()));
    Worker.Command command = new Worker.Command(job, events, Thread.currentThread());
    busy.forEach(_ -> job.enlist());
    busy.forEach(worker -> worker.submit(command));
    busy.forEach(LockSupport::unpark);
    while (!busy.isEmpty()) {
      Worker done = events.poll();
      RunException fault = done == null ? faultFrom(cancellation, job, busy) : faultIn(done, job);
      busy.remove(done);
      if (fault != null) {
        halt(job, busy, events);
        if (pinning != null) {
          pinning.freeHeirs();
        }
        throw fault;
      }
      if (done == null) {
        LockSupport.parkNanos(this, Math.min(HEIR_NANOS, cancellation.remainingNanos()));
      }
      if (pinning != null) {
        pinning.freeNewThreads();
      }
    }
  }

  private static @Nullable RunException faultIn(Worker worker, WorkerJob job) {
    Throwable cause = worker.failure();
    return cause == null
        ? null
        : new RunException(
            Reason.FAILED, "the run failed " + job.position(worker.shade()) + ": " + cause, cause);
  }

  private static @Nullable RunException faultFrom(
      Cancellation cancellation, WorkerJob job, List<Worker> busy) {
    Reason reason = cancellation.reason();
    if (reason == null) {
      return null;
    }
    String positions =
        busy.stream().map(worker -> job.position(worker.shade())).collect(Collectors.joining("; "));
    return new RunException(reason, cancellation.describe(reason) + ", " + positions, null);
  }

  private void halt(WorkerJob job, List<Worker> busy, Queue<Worker> events) {
    job.abort();
    busy.forEach(Thread::interrupt);
    boolean interrupted = false;
    long deadline = System.nanoTime() + GRACE.toNanos();
    while (!busy.isEmpty() && deadline - System.nanoTime() > 0) {
      interrupted |= Thread.interrupted();
      if (!busy.remove(events.poll())) {
        LockSupport.parkNanos(this, deadline - System.nanoTime());
      }
    }
    for (Worker stuck : busy) {
      stuck.retire();
      workers.set(stuck.shade(), start(stuck.shade()));
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void ensureWorkers(int shades) {
    while (workers.size() < shades) {
      workers.add(start(workers.size()));
    }
  }

  private Worker start(int shade) {
    Worker worker = new Worker(this, shade, pinning);
    worker.start();
    if (pinning != null) {
      // Workers choose their CPUs in the order of their shades.
      var _ = worker.pinnedCpu();
    }
    return worker;
  }

  /** Ends the workers, which must be idle. */
  @Override
  public void close() {
    workers.forEach(Worker::retire);
    boolean interrupted = Thread.interrupted();
    for (Worker worker : workers) {
      try {
        worker.join(GRACE);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    workers.clear();
    if (pinning != null) {
      pinning.close();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
