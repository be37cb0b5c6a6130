package dev.redblue.kernels.internal.codegen;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;

/**
 * Has the JIT compile vector code by calling it on a tiny sample, on a thread of its own, while
 * planning goes on. Left to a large problem, that code would first run a hundred times slower on
 * every core, starve the compiler, and be compiled twice: once in mid-loop, and once whole.
 */
public final class Precompilation {
  /** A JVM without the optimising compiler never gets there. */
  private static final long PATIENCE_NANOS = 1_500_000_000;

  private static final long PAUSE_NANOS = 4_000_000;
  private static final int CALLS = 40;

  /** No compiled sample takes this long, and none that still boxes its vectors is this quick. */
  private static final long COMPILED_NANOS = 2_500;

  private final CountDownLatch done = new CountDownLatch(1);

  /** Starts on a sample of about a thousand vector operations. */
  public Precompilation(Runnable sample) {
    Thread.ofPlatform()
        .name("redblue-precompilation")
        .daemon()
        .inheritInheritableThreadLocals(false)
        .start(() -> repeat(sample));
  }

  private void repeat(Runnable sample) {
    try {
      for (long begun = System.nanoTime(), start = begun; start - begun < PATIENCE_NANOS; ) {
        for (int call = 0; call < CALLS; call++) {
          sample.run();
        }
        if (System.nanoTime() - start < CALLS * COMPILED_NANOS) {
          return;
        }
        LockSupport.parkNanos(PAUSE_NANOS);
        start = System.nanoTime();
      }
    } finally {
      done.countDown();
    }
  }

  /** Waits for its end, or for an interrupt, which it keeps. */
  public void await() {
    try {
      if (done.getCount() > 0) {
        done.await();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
