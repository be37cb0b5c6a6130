package dev.redblue.runtime.internal.disk;

import dev.redblue.runtime.internal.os.AsyncIo;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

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

  /**
   * Makes requests until it is stopped: asynchronously where the system can, and else on these
   * threads. It returns or throws once none is under way.
   */
  void transfer(List<BlockRequest> requests, boolean writes, BooleanSupplier stopped) {
    List<BlockRequest> offered = new ArrayList<>();
    List<AsyncIo.Request> forms = new ArrayList<>();
    List<BlockRequest> left = new ArrayList<>();
    Set<DirectFile> written = new HashSet<>();
    for (BlockRequest request : requests) {
      DirectFile file = request.file() instanceof DirectFile direct ? direct : null;
      AsyncIo.Request form =
          file == null ? null : file.asynchronous(request.buffer(), request.position());
      if (file != null && form != null) {
        offered.add(request);
        forms.add(form);
        if (writes) {
          written.add(file);
        }
      } else {
        left.add(request);
      }
    }
    BooleanSupplier mayGoOn =
        () -> {
          written.forEach(DirectFile::requireWhole);
          return !stopped.getAsBoolean();
        };
    run(
        () -> {
          BitSet done = AsyncIo.perform(forms, writes, mayGoOn);
          IntStream.range(0, forms.size())
              .filter(index -> !done.get(index))
              .mapToObj(offered::get)
              .forEach(left::add);
        });
    forEach(
        left.size(),
        index -> {
          if (!stopped.getAsBoolean()) {
            left.get(index).perform(writes);
          }
        });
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
