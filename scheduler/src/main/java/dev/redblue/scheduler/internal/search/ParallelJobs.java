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
  private static final Executor NEW_THREAD =
      job -> Thread.ofPlatform().daemon().name("redblue-search").start(job);

  private ParallelJobs() {}

  static <T> List<T> run(int lanes, IntFunction<T> job) {
    List<CompletableFuture<T>> futures = new ArrayList<>();
    for (int lane = lanes - 1; lane >= 0; lane--) {
      int number = lane;
      Executor executor = lane == 0 ? Runnable::run : NEW_THREAD;
      futures.add(CompletableFuture.supplyAsync(() -> job.apply(number), executor));
    }
    // Joining would clear the caller's interrupt while it waits, and the jobs watch that flag.
    for (CompletableFuture<T> future : futures) {
      while (!future.isDone()) {
        LockSupport.parkNanos(POLL_NANOS);
      }
    }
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
