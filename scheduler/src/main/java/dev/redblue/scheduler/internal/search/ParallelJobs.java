package dev.redblue.scheduler.internal.search;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;

/** Runs jobs side by side, the first on the calling thread. No thread outlives its job. */
final class ParallelJobs {
  private static final long POLL_NANOS = 100_000;
  private static final long GRACE_NANOS = 500_000_000;
  private static final Executor NEW_THREAD =
      job -> Thread.ofPlatform().daemon().name("redblue-search").start(job);

  private ParallelJobs() {}

  static <T> List<T> run(int lanes, IntFunction<T> job) {
    List<CompletableFuture<T>> futures = start(lanes, job, Runnable::run);
    // Joining would clear the caller's interrupt while it waits, and the jobs watch that flag.
    while (!futures.stream().allMatch(CompletableFuture::isDone)) {
      LockSupport.parkNanos(POLL_NANOS);
    }
    return results(futures);
  }

  /**
   * The same, but soon after an interrupt it returns the results that there are. A job that is in a
   * long pass is left to end by itself.
   */
  static <T> List<T> runUnlessInterrupted(int lanes, IntFunction<T> job) {
    List<CompletableFuture<T>> futures = start(lanes, job, NEW_THREAD);
    long calm = System.nanoTime();
    while (!futures.stream().allMatch(CompletableFuture::isDone)) {
      if (!Thread.currentThread().isInterrupted()) {
        LockSupport.parkNanos(POLL_NANOS);
        calm = System.nanoTime();
      } else if (System.nanoTime() - calm > GRACE_NANOS) {
        break;
      }
    }
    return results(futures.stream().filter(CompletableFuture::isDone).toList());
  }

  private static <T> List<CompletableFuture<T>> start(int lanes, IntFunction<T> job, Executor own) {
    List<CompletableFuture<T>> futures = new ArrayList<>();
    for (int lane = lanes - 1; lane >= 0; lane--) {
      int number = lane;
      futures.add(
          CompletableFuture.supplyAsync(() -> job.apply(number), lane == 0 ? own : NEW_THREAD));
    }
    return futures;
  }

  private static <T> List<T> results(List<CompletableFuture<T>> futures) {
    try {
      return futures.reversed().stream().map(CompletableFuture::join).toList();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e;
    }
  }
}
