package dev.redblue.runtime.internal.cluster;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.redblue.runtime.support.Network;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntConsumer;

/**
 * One process's messages in one pass. It has no thread: whoever moves a value or waits for one
 * {@linkplain #poll polls}, one at a time.
 *
 * <p>It also orders the process's slow memory. A value is read once it is marked as saved. A place
 * is written again once all uses up to the superstep that last needed it are over, where packing a
 * message is a use in the superstep of its first load.
 */
final class MessageExchange {
  private static final int TAG = 1;
  private static final long POLL_NANOS = 100_000;

  private final Network network;
  private final Distribution distribution;
  private final MemorySegment slow;
  private final long[] places;
  private final int firstStretch;
  private final Lane sends;
  private final Lane receives;
  private final ReentrantLock polling = new ReentrantLock();
  private final AtomicIntegerArray saved;
  private final AtomicIntegerArray openUses;
  private final AtomicInteger quietSupersteps = new AtomicInteger();

  /** By received message: 0 until it has arrived, and then one more than the loads to come. */
  private final AtomicIntegerArray readers;

  private volatile long lastPoll;
  private volatile boolean allSent;
  private volatile boolean aborted;

  /** The values of the next message that are known to be saved. */
  private int savedOfNext;

  /** The messages of a ring that the pass has, and how far they have come. */
  private static final class Lane {
    final Ring ring;
    final MemorySegment buffer;
    final int end;
    final Map<Integer, Deque<Posted>> byPeer = new HashMap<>();
    final BitSet done = new BitSet();
    int next;
    int left;

    Lane(Ring ring, MemorySegment buffer, int firstStretch, int endStretch) {
      this.ring = ring;
      this.buffer = buffer;
      next = ring.firstOf(firstStretch);
      left = next;
      end = ring.firstOf(endStretch);
    }

    boolean hasRoom() {
      return next < end && ring.displaces()[next] <= left;
    }

    MemorySegment room(int index) {
      return buffer.asSlice(
          ring.offsets()[index] * Double.BYTES,
          (long) ring.messages().get(index).doubles * Double.BYTES);
    }

    void post(int peer, Network.Request request) {
      byPeer.computeIfAbsent(peer, _ -> new ArrayDeque<>()).add(new Posted(next++, request));
    }

    /** A peer's messages end in order, so only its oldest is worth a look. */
    void collect(IntConsumer finished) {
      for (Deque<Posted> posted : byPeer.values()) {
        while (!posted.isEmpty() && posted.getFirst().request.isDone()) {
          finished.accept(posted.removeFirst().index);
        }
      }
    }
  }

  private record Posted(int index, Network.Request request) {}

  /** For the stretches from one up to another. */
  MessageExchange(
      Network network,
      MessageSchedule schedule,
      ProcessMemory memory,
      int firstStretch,
      int endStretch) {
    this.network = network;
    this.firstStretch = firstStretch;
    distribution = schedule.distribution;
    slow = memory.slow();
    places = memory.places();
    Ring out = schedule.sends.get(network.process());
    MemorySegment buffer = memory.buffer(schedule.bufferDoubles(network.process()));
    sends = new Lane(out, buffer, firstStretch, endStretch);
    receives =
        new Lane(
            schedule.receives.get(network.process()),
            buffer.asSlice(out.doubles() * Double.BYTES),
            firstStretch,
            endStretch);
    readers = new AtomicIntegerArray(receives.end);
    saved = new AtomicIntegerArray(distribution.home.length);
    openUses = new AtomicIntegerArray(distribution.program.supersteps() + 1);
    out.messages().subList(sends.next, sends.end).forEach(message -> expectUse(message.superstep));
  }

  /** Counts a use of slow memory, before the pass. */
  void expectUse(int superstep) {
    openUses.incrementAndGet(superstep);
  }

  void endUse(int superstep) {
    openUses.decrementAndGet(superstep);
  }

  /** Whether a save in a superstep may take a place that another value had. */
  boolean mayRecycle(int superstep) {
    int quiet = quietSupersteps.get();
    while (quiet <= superstep - distribution.rest && openUses.get(quiet) == 0) {
      quiet = quietSupersteps.accumulateAndGet(quiet + 1, Math::max);
    }
    return quiet > superstep - distribution.rest;
  }

  void markSaved(int value) {
    saved.set(value, 1);
  }

  boolean isSaved(int value) {
    Access save = distribution.firstSave[value];
    return save == null || save.stretch() < firstStretch || saved.get(value) == 1;
  }

  boolean hasArrived(Message message) {
    return readers.get(message.receiveIndex) > 0;
  }

  /** Copies a value from a message that has arrived. */
  void read(MessageSchedule.Delivery delivery, double[] target, int offset, int length) {
    int index = delivery.message().receiveIndex;
    long position = (receives.ring.offsets()[index] + delivery.offset()) * Double.BYTES;
    MemorySegment.copy(receives.buffer, JAVA_DOUBLE, position, target, offset, length);
    readers.decrementAndGet(index);
  }

  boolean hasSentAll() {
    return allSent;
  }

  /** Polls, unless someone has just done that. */
  void pollIfDue() {
    if (System.nanoTime() - lastPoll > POLL_NANOS) {
      poll();
    }
  }

  /** Moves all messages on as far as they go without a wait, and returns whether any did. */
  boolean poll() {
    if (!polling.tryLock()) {
      return false;
    }
    try {
      int before = sends.next + sends.left + receives.next;
      if (!aborted) {
        receive();
        send();
      }
      lastPoll = System.nanoTime();
      return sends.next + sends.left + receives.next > before;
    } finally {
      polling.unlock();
    }
  }

  private void receive() {
    List<Message> messages = receives.ring.messages();
    while (receives.left < receives.next && readers.get(receives.left) == 1) {
      receives.left++;
    }
    while (receives.hasRoom()) {
      int peer = messages.get(receives.next).from;
      receives.post(peer, network.receive(receives.room(receives.next), peer, TAG));
    }
    receives.collect(index -> readers.set(index, 1 + messages.get(index).loads));
  }

  private void send() {
    sends.collect(sends.done::set);
    sends.left = sends.done.nextClearBit(sends.left);
    while (sends.hasRoom() && isReady(sends.ring.messages().get(sends.next))) {
      Message message = sends.ring.messages().get(sends.next);
      MemorySegment room = sends.room(sends.next);
      long position = 0;
      for (int i = 0; i < message.values.size(); i++) {
        long bytes = (long) distribution.lengths[message.values.get(i)] * Double.BYTES;
        MemorySegment.copy(
            slow, places[message.values.get(i)] * Double.BYTES, room, position, bytes);
        position += bytes;
      }
      endUse(message.superstep);
      savedOfNext = 0;
      sends.post(message.to, network.send(room, message.to, TAG));
    }
    allSent = sends.left == sends.end;
  }

  private boolean isReady(Message message) {
    while (savedOfNext < message.values.size() && isSaved(message.values.get(savedOfNext))) {
      savedOfNext++;
    }
    return savedOfNext == message.values.size();
  }

  boolean isAborted() {
    return aborted;
  }

  /** Returns once no poll touches memory or the network any more. */
  void abort() {
    polling.lock();
    try {
      aborted = true;
    } finally {
      polling.unlock();
    }
  }
}
