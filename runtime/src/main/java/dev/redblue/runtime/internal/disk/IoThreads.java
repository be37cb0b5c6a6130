package dev.redblue.runtime.internal.disk;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/** Threads that wait for the disk, so that it has many requests at once. Nobody interrupts them. */
public final class IoThreads implements AutoCloseable {
  /** The requests under way in each direction. */
  static final int DEPTH = 32;

  private final ThreadPoolExecutor threads;

  /** Starts them now, since a thread takes the CPUs of the one that starts it. */
  public IoThreads() {
    threads =
        new ThreadPoolExecutor(
            2 * DEPTH + 1,
            2 * DEPTH + 1,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            Thread.ofPlatform().name("redblue-io-", 0).daemon().factory());
    threads.prestartAllCoreThreads();
  }

  /** Does some work on one of them. */
  public void run(Runnable work) {
    forEach(1, _ -> work.run());
  }

  /** Makes so many requests, in about their order. It returns or throws once none is under way. */
  public void forEach(int count, IntConsumer request) {
    AtomicInteger next = new AtomicInteger();
    Runnable share =
        () -> {
          try {
            for (int own; (own = next.getAndIncrement()) < count; ) {
              request.accept(own);
            }
          } finally {
            next.set(count);
          }
        };
    List<CompletableFuture<Void>> shares = new ArrayList<>();
    while (shares.size() < Math.min(DEPTH, count)) {
      shares.add(CompletableFuture.runAsync(share, threads));
    }
    try {
      CompletableFuture.allOf(shares.toArray(CompletableFuture<?>[]::new)).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  @Override
  public void close() {
    threads.shutdown();
  }
}
