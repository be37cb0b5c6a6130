package dev.redblue.runtime.internal.exec;

import dev.redblue.runtime.internal.os.Pinning;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.jctools.queues.atomic.SpscAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * One shade's thread. It takes commands from its queue, answers each by putting itself on the
 * command's event queue, and allocates nothing. The two queues order everything between it and the
 * caller. It is a daemon, so that a kernel that never returns cannot keep the JVM alive.
 */
final class Worker extends Thread {
  /** Runs often follow each other closely, and waking a parked thread takes longer than this. */
  private static final long LINGER_NANOS = 50_000;

  final YieldPolicy yielding = new YieldPolicy();
  private final Object owner;
  private final int shade;
  private final @Nullable Pinning pinning;
  private final Queue<Command> commands = new SpscAtomicArrayQueue<>(2);
  private volatile boolean retired;
  private final CompletableFuture<Optional<Pinning.Pin>> pin = new CompletableFuture<>();
  private volatile @Nullable Throwable failure;

  /** A job, and where to report its end. */
  record Command(WorkerJob job, Queue<Worker> events, Thread caller) {}

  Worker(Object owner, int shade, @Nullable Pinning pinning) {
    super(null, null, "redblue-shade-" + shade, 0, false);
    this.owner = owner;
    this.shade = shade;
    this.pinning = pinning;
    setDaemon(true);
  }

  boolean belongsTo(Object pool) {
    return owner.equals(pool);
  }

  int shade() {
    return shade;
  }

  /** The CPU that the mask read back shows, or {@link Pinning#UNPINNED}. */
  int pinnedCpu() {
    return pin.join().map(Pinning.Pin::cpu).orElse(Pinning.UNPINNED);
  }

  /** What the last command threw. */
  @Nullable Throwable failure() {
    return failure;
  }

  /** Queues a command; the caller unparks the worker afterwards. */
  void submit(Command command) {
    commands.add(command);
  }

  /** Lets the thread end after its present command. */
  void retire() {
    retired = true;
    if (pinning != null) {
      pin.join().ifPresent(Pinning.Pin::release);
    }
    LockSupport.unpark(this);
  }

  @Override
  public void run() {
    try {
      pin.complete(Optional.ofNullable(pinning).map(cpus -> cpus.pinCurrentThread(shade)));
    } catch (RuntimeException | LinkageError refused) {
      pin.complete(Optional.empty());
    }
    long idleSince = System.nanoTime();
    while (!retired || !commands.isEmpty()) {
      Thread.interrupted();
      if (obeyNext()) {
        idleSince = System.nanoTime();
      } else if (System.nanoTime() - idleSince < LINGER_NANOS) {
        yielding.offer();
      } else {
        LockSupport.park(this);
      }
    }
  }

  private boolean obeyNext() {
    Command command = commands.poll();
    if (command == null) {
      return false;
    }
    failure = null;
    try {
      // An interrupt meant for the last job may have come after the loop cleared the flag.
      Thread.interrupted();
      command.job.run(shade);
    } catch (Throwable thrown) {
      failure = thrown;
      command.job.abort();
    } finally {
      command.job.leave();
      command.events.add(this);
      LockSupport.unpark(command.caller);
    }
    return true;
  }
}
