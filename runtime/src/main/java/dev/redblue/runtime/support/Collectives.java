package dev.redblue.runtime.support;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** Steps that all processes of a job take together. Each waits, and heeds a check meanwhile. */
public final class Collectives {
  private static final long SPIN_NANOS = 200_000;
  private static final long LONGEST_NAP_NANOS = 2_000_000;

  /** A nap takes this share of the wait so far, so that it adds little to any wait. */
  private static final int NAPS_IN_A_WAIT = 16;

  private final Network network;
  private final Runnable check;

  /** The check throws to end a wait. */
  Collectives(Network network, Runnable check) {
    this.network = network;
    this.check = check;
  }

  /** Pauses a loop that has polled the network since some time. */
  @SuppressWarnings("ThreadPriorityCheck") // The awaited process may share this CPU.
  public static void pause(long sinceNanos) {
    long waited = System.nanoTime() - sinceNanos;
    if (waited < SPIN_NANOS) {
      Thread.yield();
    } else {
      LockSupport.parkNanos(Math.min(LONGEST_NAP_NANOS, waited / NAPS_IN_A_WAIT));
    }
  }

  /** The transport, for messages between two processes. */
  public Network network() {
    return network;
  }

  /** Waits for a request. */
  public void await(Network.Request request) {
    for (long start = System.nanoTime(); !request.isDone(); pause(start)) {
      check.run();
    }
  }

  /** Each process's numbers, of which all give equally many. */
  public long[][] allGather(long... own) {
    try (Arena arena = Arena.ofConfined()) {
      long bytes = (long) own.length * Long.BYTES;
      MemorySegment all = arena.allocate(bytes * network.processes(), Long.BYTES);
      await(network.allGather(arena.allocateFrom(JAVA_LONG, own), all));
      long[][] each = new long[network.processes()][];
      Arrays.setAll(each, process -> all.asSlice(process * bytes, bytes).toArray(JAVA_LONG));
      return each;
    }
  }

  /** Each process's bytes, of any length. */
  public List<byte[]> allGather(byte[] own) {
    long[][] lengths = allGather(own.length);
    long longest = Arrays.stream(lengths).mapToLong(length -> length[0]).max().orElseThrow();
    long[] words = new long[(int) (longest / Long.BYTES + 1)];
    MemorySegment.copy(own, 0, MemorySegment.ofArray(words), JAVA_BYTE, 0, own.length);
    long[][] all = allGather(words);
    return IntStream.range(0, all.length)
        .mapToObj(i -> MemorySegment.ofArray(all[i]).asSlice(0, lengths[i][0]).toArray(JAVA_BYTE))
        .toList();
  }

  /** The bytes of process 0. Those of the others are ignored. */
  public byte[] broadcast(byte[] own) {
    long length = allGather(own.length)[0][0];
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment buffer = arena.allocate(JAVA_LONG, length / Long.BYTES + 1);
      if (network.process() == 0) {
        buffer.copyFrom(MemorySegment.ofArray(own));
      }
      await(network.broadcast(buffer, 0));
      return buffer.asSlice(0, length).toArray(JAVA_BYTE);
    }
  }

  /** The greatest of the processes' numbers. */
  public long max(long own) {
    return Arrays.stream(allGather(own)).mapToLong(each -> each[0]).max().orElseThrow();
  }

  /** Returns once all processes have called it. */
  public void barrier() {
    max(0);
  }
}
