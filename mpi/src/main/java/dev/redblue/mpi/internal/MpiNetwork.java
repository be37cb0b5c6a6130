package dev.redblue.mpi.internal;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.redblue.runtime.support.Network;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The network of an MPI job. Only calls that return at once are used, so one lock serialises them
 * and no thread holds it for long. MPI's own error handler ends the job on any failure.
 */
final class MpiNetwork implements Network {
  private static final int THREAD_SERIALIZED = 2;
  private static final int VERSION_BYTES = 8192;
  private static final long ABORT_PATIENCE_MILLIS = 2000;
  private static final long LAST_POLL_MILLIS = 400;

  private final ReentrantLock lock = new ReentrantLock();

  /** MPI wants to be ended by the thread that started it. */
  private final Executor owner =
      Executors.newSingleThreadExecutor(Thread.ofPlatform().daemon().name("redblue-mpi").factory());

  /** A request's handle, and a flag or a number. */
  private final MemorySegment handle = Arena.global().allocate(JAVA_LONG);

  private final MemorySegment answer = Arena.global().allocate(JAVA_INT);
  private final MpiLibrary library;
  private final long world;
  private final long word;
  private final long noStatus;
  private final MpiLibrary.Call send;
  private final MpiLibrary.Call receive;
  private final MpiLibrary.Call broadcast;
  private final MpiLibrary.Call allGather;
  private final MpiLibrary.Call test;
  private final int process;
  private final int processes;

  MpiNetwork(MpiLibrary library) {
    this.library = library;
    world = library.world();
    word = library.doubleType();
    noStatus = library.noStatus();
    send = library.function("MPI_Issend", "pihiihp");
    receive = library.function("MPI_Irecv", "pihiihp");
    broadcast = library.function("MPI_Ibcast", "pihihp");
    allGather = library.function("MPI_Iallgather", "pihpihhp");
    test = library.function("MPI_Test", "ppp");
    MpiLibrary.Call init = library.function("MPI_Init_thread", "ppip");
    CompletableFuture.runAsync(() -> init.with(0, 0, THREAD_SERIALIZED, answer.address()), owner)
        .join();
    if (answer.get(JAVA_INT, 0) < THREAD_SERIALIZED) {
      throw new InputException("this build of MPI cannot be called from several threads");
    }
    library.function("MPI_Comm_rank", "hp").with(world, answer.address());
    process = answer.get(JAVA_INT, 0);
    library.function("MPI_Comm_size", "hp").with(world, answer.address());
    processes = answer.get(JAVA_INT, 0);
  }

  @Override
  public int process() {
    return process;
  }

  @Override
  public int processes() {
    return processes;
  }

  @Override
  public String describe() {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment text = arena.allocate(VERSION_BYTES);
      library
          .function("MPI_Get_library_version", "pp")
          .with(text.address(), arena.allocate(JAVA_INT).address());
      return text.getString(0).split("[,\n]", 2)[0].replaceAll("\\s+(Version:\\s*|v(?=\\d))", " ");
    }
  }

  @Override
  public Request send(MemorySegment buffer, int peer, int tag) {
    return start(send, buffer.address(), words(buffer), word, peer, tag, world, handle.address());
  }

  @Override
  public Request receive(MemorySegment buffer, int peer, int tag) {
    return start(
        receive, buffer.address(), words(buffer), word, peer, tag, world, handle.address());
  }

  @Override
  public Request broadcast(MemorySegment buffer, int root) {
    return start(broadcast, buffer.address(), words(buffer), word, root, world, handle.address());
  }

  @Override
  public Request allGather(MemorySegment own, MemorySegment all) {
    return start(
        allGather,
        own.address(),
        words(own),
        word,
        all.address(),
        words(own),
        word,
        world,
        handle.address());
  }

  /** MPI counts in ints, and the largest value has more bytes than those hold. */
  private static int words(MemorySegment buffer) {
    return Math.toIntExact(buffer.byteSize() / Double.BYTES);
  }

  private Request start(MpiLibrary.Call call, long... arguments) {
    lock.lock();
    try {
      call.with(arguments);
      return new Pending(handle.get(JAVA_LONG, 0));
    } finally {
      lock.unlock();
    }
  }

  private final class Pending implements Request {
    private final long own;
    private boolean done;

    Pending(long own) {
      this.own = own;
    }

    @Override
    public boolean isDone() {
      lock.lock();
      try {
        if (!done) {
          handle.set(JAVA_LONG, 0, own);
          test.with(handle.address(), answer.address(), noStatus);
          done = answer.get(JAVA_INT, 0) != 0;
        }
        return done;
      } finally {
        lock.unlock();
      }
    }
  }

  @Override
  public void exclusively(Runnable work) {
    lock.lock();
    try {
      work.run();
    } finally {
      lock.unlock();
    }
  }

  /** Should MPI not come round to it, the launcher ends the job for a process that has died. */
  @Override
  public void abort(int status) {
    CompletableFuture.delayedExecutor(ABORT_PATIENCE_MILLIS, TimeUnit.MILLISECONDS, owner)
        .execute(() -> Runtime.getRuntime().halt(status));
    lock.lock();
    try {
      library.function("MPI_Abort", "hi").with(world, status);
    } finally {
      Runtime.getRuntime().halt(status);
    }
  }

  /**
   * In MPICH 4.0 on UCX, a process that ends needs an answer from its peers and then stops giving
   * any. So none may begin while another still polls, or that one would wait for ever.
   */
  @Override
  public void leave() {
    Executor later =
        CompletableFuture.delayedExecutor(
            library.isOpenMpi() ? 0 : LAST_POLL_MILLIS, TimeUnit.MILLISECONDS, owner);
    CompletableFuture.runAsync(library.function("MPI_Finalize", "")::with, later).join();
  }
}
