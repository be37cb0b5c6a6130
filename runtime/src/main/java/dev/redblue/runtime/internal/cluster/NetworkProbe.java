package dev.redblue.runtime.internal.cluster;

import dev.redblue.runtime.internal.os.CpuTime;
import dev.redblue.runtime.support.Collectives;
import dev.redblue.runtime.support.Network;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/**
 * Measures the network. Each process pairs with the one half the job away, which is on another
 * machine wherever there are several, and all pairs talk at once.
 */
public final class NetworkProbe {
  private static final int TAG = 2;
  private static final int MESSAGE_BYTES = 1 << 19;
  private static final int MESSAGES = 12;
  private static final int LEAST_SAMPLES = 3;
  private static final int MOST_SAMPLES = 25;
  private static final long SAMPLING_NANOS = 80_000_000;

  /** Between two polls, while the time of the CPU is taken. */
  private static final long NAP_NANOS = 200_000;

  /** Giving way sooner could cost a whole time slice. */
  private static final long SPIN_NANOS = 1_000_000;

  private final Collectives all;
  private final Network network;
  private final int partner;
  private final MemorySegment outgoing;
  private final MemorySegment incoming;

  private NetworkProbe(Collectives all, Arena arena) {
    this.all = all;
    network = all.network();
    int half = network.processes() / 2;
    partner =
        network.process() < half
            ? network.process() + half
            : network.process() < 2 * half ? network.process() - half : -1;
    outgoing = arena.allocate((long) MESSAGES * MESSAGE_BYTES);
    incoming = arena.allocate(outgoing.byteSize());
  }

  /** Every process must call it, and gets the same. */
  public static NetworkCosts measure(Collectives all) {
    if (all.network().processes() == 1) {
      return NetworkCosts.NONE;
    }
    try (Arena arena = Arena.ofConfined()) {
      NetworkProbe probe = new NetworkProbe(all, arena);
      double bytes = (double) probe.outgoing.byteSize();
      // The first messages open connections, and set the compiler to work on this very core.
      probe.typical(probe::stream);
      probe.typical(probe::roundTrip);
      CpuTime.awaitQuiet();
      double latency = probe.typical(probe::roundTrip) / 2;
      double stream = probe.typical(probe::stream);
      // A long message is announced and asked for, and only then sent.
      double flowing = Math.max(stream / 4, stream - 3 * latency);
      return new NetworkCosts(
          latency,
          flowing / bytes,
          Math.min(flowing, probe.typical(probe::cpuOfAStream)) / bytes / 2);
    }
  }

  /** In seconds, of samples in nanoseconds. It lies below their median, since noise only adds. */
  private double typical(LongSupplier sample) {
    List<Long> samples = new ArrayList<>();
    long start = System.nanoTime();
    while (samples.size() < LEAST_SAMPLES
        || (samples.size() < MOST_SAMPLES && all.max(System.nanoTime() - start) < SAMPLING_NANOS)) {
      samples.add(all.max(partner < 0 ? 0 : sample.getAsLong()));
    }
    Collections.sort(samples);
    return samples.get(samples.size() / 3) / 1e9;
  }

  /** A send is done once its answer is back. */
  private long roundTrip() {
    long best = Long.MAX_VALUE;
    for (int turn = 0; turn < 2; turn++) {
      long start = System.nanoTime();
      post(1, Long.BYTES).forEach(this::spin);
      best = Math.min(best, System.nanoTime() - start);
    }
    return best;
  }

  private long stream() {
    long start = System.nanoTime();
    post(MESSAGES, MESSAGE_BYTES).forEach(this::spin);
    return System.nanoTime() - start;
  }

  private void spin(Network.Request request) {
    for (long start = System.nanoTime(); !request.isDone(); ) {
      if (System.nanoTime() - start > SPIN_NANOS) {
        all.await(request);
      }
    }
  }

  private long cpuOfAStream() {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long start = threads.getCurrentThreadCpuTime();
    for (Network.Request request : post(MESSAGES, MESSAGE_BYTES)) {
      while (!request.isDone()) {
        LockSupport.parkNanos(NAP_NANOS);
      }
    }
    return threads.getCurrentThreadCpuTime() - start;
  }

  private List<Network.Request> post(int messages, long bytes) {
    List<Network.Request> requests = new ArrayList<>();
    for (int i = 0; i < messages; i++) {
      requests.add(network.receive(incoming.asSlice(i * bytes, bytes), partner, TAG));
      requests.add(network.send(outgoing.asSlice(i * bytes, bytes), partner, TAG));
    }
    return requests;
  }
}
