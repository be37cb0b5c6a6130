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
 * <p>Waking a thread takes longer than a brief job may, so there the caller works as one shade:
 * that of the worker on whose CPU it runs. A brief job of one shade wakes nobody.
 *
 * <p>When a job fails or is stopped, its workers are interrupted and get a short grace. One that is
 * still inside a kernel after that is left behind and replaced. It holds the job's memory until the
 * kernel returns, and then ends without touching anything.
 */
public final class WorkerPool implements AutoCloseable {
  private static final Duration GRACE = Duration.ofMillis(500);

  /** How long a thread that a kernel starts may have to share the CPU of its worker. */
  private static final long HEIR_NANOS = 100_000_000;

  /** How long a caller that has worked as a shade stays awake for the others. */
  private static final long SPIN_NANOS = 200_000;

  private static final int NO_SHADE = -1;

  private final Topology topology;
  private final @Nullable Pinning pinning;
  private final String whyUnpinned;
  private final List<Worker> workers = new ArrayList<>();

  /** The caller, while it works as a shade. Others may see a stale thread, but never their own. */
  private @Nullable Thread working;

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

  /** Whether the caller works as a shade, and so is inside a kernel. Any thread may ask. */
  public boolean isOwnThread() {
    Thread thread = Thread.currentThread();
    return thread.equals(working) || (thread instanceof Worker worker && worker.belongsTo(this));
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
    if (job.isBrief() && job.shades() == 1) {
      RunException fault = work(job, 0);
      if (fault != null) {
        throw fault;
      }
      return;
    }
    ensureWorkers(job.shades());
    List<Worker> busy = new ArrayList<>(workers.subList(0, job.shades()));
    int own = job.isBrief() ? busy.remove(shadeOnCallersCpu(job.shades())).shade() : NO_SHADE;
    Queue<Worker> events = new MpscAtomicArrayQueue<>(Math.max(2, busy.size()));
    Worker.Command command = new Worker.Command(job, events, Thread.currentThread());
    busy.forEach(_ -> job.enlist());
    busy.forEach(worker -> worker.submit(command));
    busy.forEach(LockSupport::unpark);
    RunException fault = own == NO_SHADE ? null : work(job, own);
    long spinUntil =
        System.nanoTime() + (own == NO_SHADE || isCrowded(job.shades()) ? 0 : SPIN_NANOS);
    while (fault == null && !busy.isEmpty()) {
      Worker done = events.poll();
      if (done != null) {
        busy.remove(done);
        fault = faultIn(job, done.shade(), done.failure());
      } else if (System.nanoTime() - spinUntil < 0) {
        Thread.onSpinWait();
        continue;
      } else if ((fault = faultFrom(cancellation, job, busy)) == null) {
        LockSupport.parkNanos(this, Math.min(HEIR_NANOS, cancellation.remainingNanos()));
      }
      if (pinning != null) {
        pinning.freeNewThreads();
      }
    }
    if (fault != null) {
      halt(job, busy, events);
      if (pinning != null) {
        pinning.freeHeirs();
      }
      throw fault;
    }
  }

  private int shadeOnCallersCpu(int shades) {
    int cpu = pinning == null ? Pinning.UNPINNED : pinning.currentCpu();
    for (int shade = 0; shade < shades; shade++) {
      if (workers.get(shade).pinnedCpu() == cpu) {
        return shade;
      }
    }
    return 0;
  }

  private @Nullable RunException work(WorkerJob job, int shade) {
    working = Thread.currentThread();
    try {
      job.run(shade);
      return null;
    } catch (Throwable thrown) {
      return faultIn(job, shade, thrown);
    } finally {
      working = null;
    }
  }

  private static @Nullable RunException faultIn(
      WorkerJob job, int shade, @Nullable Throwable cause) {
    return cause == null
        ? null
        : new RunException(
            Reason.FAILED, "the run failed " + job.position(shade) + ": " + cause, cause);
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
