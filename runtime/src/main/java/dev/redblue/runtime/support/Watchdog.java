package dev.redblue.runtime.support;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.redblue.scheduler.support.Messages;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The thread that ends a job in which a process has failed or fallen silent, and that keeps
 * messages moving while all workers compute.
 *
 * <p>Processes form a ring, and each sends the next a heartbeat. Silence is counted in this
 * thread's own turns, so a job that is suspended as a whole goes on afterwards.
 */
final class Watchdog {
  private static final int TAG = 0;
  private static final long TURN_NANOS = 100_000_000;
  private static final long POLL_NANOS = 2_000_000;
  private static final int TURNS_A_SECOND = 10;
  private static final int TURNS_A_BEAT = 5;

  /** The time in which a caller may report a failure in its own way, and clean up. */
  private static final int TURNS_OF_GRACE = 25;

  private static final long LAST_BEAT = 1;

  private final Network network;
  private final int patience = Integer.getInteger("redblue.cluster.patience", 6);
  private final MemorySegment outgoing = Arena.global().allocate(JAVA_LONG);
  private final MemorySegment incoming = Arena.global().allocate(JAVA_LONG);
  private final AtomicReference<@Nullable String> failure = new AtomicReference<>();
  private final Thread thread;
  private volatile @Nullable Runnable poller;
  private volatile boolean leaving;
  private Network.Request sent = () -> true;
  private Network.Request awaited;
  private boolean hasSaidLast;
  private boolean hasHeardLast;
  private int silentTurns;
  private int turns;

  Watchdog(Network network) {
    this.network = network;
    awaited = network.receive(incoming, neighbour(-1), TAG);
    thread = Thread.ofPlatform().daemon().name("redblue-watchdog").unstarted(this::watch);
  }

  void start() {
    thread.start();
  }

  private int neighbour(int step) {
    return Math.floorMod(network.process() + step, network.processes());
  }

  /** Has some polling done every few milliseconds, or with null no longer. */
  void poll(@Nullable Runnable task) {
    poller = task;
    LockSupport.unpark(thread);
  }

  /** Ends the job shortly. The network is not touched meanwhile, so its buffers may go. */
  void fail(String cause) {
    failure.compareAndSet(null, cause);
  }

  @Nullable String failure() {
    return failure.get();
  }

  private void watch() {
    long lastTurn = System.nanoTime();
    try {
      while (failure() == null && !(hasSaidLast && hasHeardLast && sent.isDone())) {
        Runnable task = poller;
        if (task != null) {
          task.run();
        }
        boolean isTurn = System.nanoTime() - lastTurn >= TURN_NANOS;
        lastTurn = isTurn ? System.nanoTime() : lastTurn;
        if (isTurn || leaving) {
          beat(isTurn ? 1 : 0);
        }
        LockSupport.parkNanos(task != null || leaving ? POLL_NANOS : TURN_NANOS);
      }
    } catch (RuntimeException | Error e) {
      fail(e.toString());
    }
    if (failure() != null) {
      sleep(TURNS_OF_GRACE);
      abort(Objects.requireNonNull(failure()));
    }
  }

  private void beat(int passedTurns) {
    turns += passedTurns;
    if (!hasSaidLast && (leaving || turns % TURNS_A_BEAT == 0) && sent.isDone()) {
      hasSaidLast = leaving;
      outgoing.set(JAVA_LONG, 0, hasSaidLast ? LAST_BEAT : 0);
      sent = network.send(outgoing, neighbour(1), TAG);
    }
    silentTurns += passedTurns;
    if (!hasHeardLast && awaited.isDone()) {
      silentTurns = 0;
      hasHeardLast = incoming.get(JAVA_LONG, 0) == LAST_BEAT;
      awaited = hasHeardLast ? awaited : network.receive(incoming, neighbour(-1), TAG);
    } else if (patience > 0 && silentTurns > patience * TURNS_A_SECOND) {
      abort(
          "process %d has not answered for %d s: it is stopped, or cut off"
              .formatted(neighbour(hasHeardLast ? 1 : -1), patience));
    }
  }

  private static void sleep(int turnCount) {
    long end = System.nanoTime() + turnCount * TURN_NANOS;
    while (System.nanoTime() - end < 0) {
      LockSupport.parkNanos(TURN_NANOS);
    }
  }

  /** Says why, and ends the job. */
  void abort(String cause) {
    // In one piece, or the lines of several processes would mingle.
    String line =
        "redblue: process %d of %d ends the job: %s%n"
            .formatted(network.process(), network.processes(), Messages.printable(cause));
    System.err.print(line);
    network.abort(1);
  }

  /** Ends the heartbeats and leaves the job, which all processes must be doing. */
  void leave() {
    leaving = true;
    LockSupport.unpark(thread);
    while (thread.isAlive()) {
      LockSupport.parkNanos(POLL_NANOS);
    }
    Thread.ofPlatform()
        .daemon()
        .start(
            () -> {
              sleep(patience > 0 ? patience * TURNS_A_SECOND : Integer.MAX_VALUE);
              System.err.println(
                  "redblue: a process does not leave the job: it is stopped, or cut off");
              Runtime.getRuntime().halt(1);
            });
    network.leave();
  }
}
