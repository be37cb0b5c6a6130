package dev.redblue.runtime.internal.store;

import dev.redblue.runtime.Transfer;
import org.jspecify.annotations.Nullable;

/**
 * Slow memory: a fixed number of doubles, all reserved at creation, so it cannot fill in mid-run.
 * The compiler gives each value its place. What was never saved has any contents.
 *
 * <p>It orders nothing. A load sees a save only if a barrier or an awaited progress mark lies
 * between them, and the owner must not close it while a port is open.
 */
public interface SlowMemory extends AutoCloseable {

  /** A way in for one thread at a time. */
  Port port();

  @Override
  void close();

  /** Copies values in and out without allocating. Places and lengths count doubles. */
  interface Port {
    /** Copies from fast memory. */
    void save(long place, double[] source, int offset, int length);

    /** Copies to fast memory. */
    void load(long place, double[] target, int offset, int length);

    /** The same transfer, with the lines of its files moved here if this port moves files. */
    default @Nullable Transfer carrying(@Nullable Transfer transfer) {
      return transfer;
    }

    /** Lets go of what the last copy held. The thread that copied must call it when it is done. */
    void release();
  }
}
