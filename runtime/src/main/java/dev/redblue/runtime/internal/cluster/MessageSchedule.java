package dev.redblue.runtime.internal.cluster;

import dev.redblue.runtime.internal.compile.Program;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The messages of a run. They are made, sent and received in the serial order of their first loads,
 * so whatever one waits for is earlier in that order, and no wait can close a cycle.
 *
 * <p>A message takes on further values that are saved by its first load, and a value that is loaded
 * again soon, by any shade of the process, is not sent again.
 */
public final class MessageSchedule {
  /** A longer message gains nothing, and leaves the cache before it is read. */
  private static final int LONGEST_BATCH = 1 << 16;

  /** Of the buffer, a quarter is for sending and a quarter for values that are kept. */
  private static final int QUARTERS = 4;

  final Distribution distribution;

  /** The inputs and outputs that go straight between the caller and fast memory. */
  final BitSet bypassing;

  final List<Message> messages = new ArrayList<>();
  final List<Ring> sends = new ArrayList<>();
  final List<Ring> receives = new ArrayList<>();

  /** For each shade, where its loads from other processes are found, in order. */
  final List<List<Delivery>> deliveries = new ArrayList<>();

  private final long keptDoubles;
  private final long batchDoubles;

  /** A value at an offset in a message. */
  record Delivery(Message message, int offset) {}

  private static final class Receiver {
    final List<Message> messages = new ArrayList<>();
    final Map<Integer, Delivery> kept = new HashMap<>();
    final Map<Integer, Message> latestFrom = new HashMap<>();
    long doubles;
  }

  /**
   * Each process takes about so many bytes for its messages, or more where single values need it.
   */
  public MessageSchedule(Distribution distribution, BitSet bypassing, long bufferBytes) {
    this.distribution = distribution;
    this.bypassing = bypassing;
    Partition partition = distribution.partition;
    keptDoubles = bufferBytes / Double.BYTES / QUARTERS;
    batchDoubles = Math.min(LONGEST_BATCH, keptDoubles / Math.max(2, partition.active()));
    List<Receiver> receivers = Stream.generate(Receiver::new).limit(partition.processes()).toList();
    distribution.accesses.forEach(_ -> deliveries.add(new ArrayList<>()));
    for (Access access : distribution.serial) {
      if (!access.saves() && isRemote(access)) {
        deliveries
            .get(access.shade())
            .add(deliver(access, receivers.get(partition.processOf(access.shade()))));
      }
    }
    List<List<Message>> sent =
        Stream.<List<Message>>generate(ArrayList::new).limit(receivers.size()).toList();
    for (Message message : messages) {
      message.sendIndex = sent.get(message.from).size();
      sent.get(message.from).add(message);
    }
    sent.forEach(own -> sends.add(Ring.ofSends(own, keptDoubles)));
    receivers.forEach(
        own -> receives.add(Ring.ofReceives(own.messages, (QUARTERS - 1) * keptDoubles)));
  }

  /** Whether a load's value comes in a message. */
  boolean isRemote(Access load) {
    return !bypassing.get(load.value())
        && distribution.lengths[load.value()] > 0
        && distribution.home[load.value()] != distribution.partition.processOf(load.shade());
  }

  private Delivery deliver(Access load, Receiver receiver) {
    int value = load.value();
    Delivery delivery = receiver.kept.get(value);
    if (delivery == null || !isKept(delivery.message, load, receiver)) {
      Message message = messageFor(load, receiver);
      delivery = new Delivery(message, message.doubles);
      receiver.kept.put(value, delivery);
      receiver.doubles += distribution.lengths[value];
      message.doubles += distribution.lengths[value];
      message.values.add(value);
      message.readySuperstep =
          Math.max(message.readySuperstep, distribution.slow.firstWrite()[value]);
    }
    delivery.message.loads++;
    delivery.message.lastSuperstep = load.superstep();
    delivery.message.outlives = receiver.messages.size() - 1;
    return delivery;
  }

  private boolean isKept(Message message, Access load, Receiver receiver) {
    return message.stretch == load.stretch()
        && receiver.doubles - message.sentBefore <= keptDoubles;
  }

  private Message messageFor(Access load, Receiver receiver) {
    int from = distribution.home[load.value()];
    Message message = receiver.latestFrom.get(from);
    if (message == null
        || !isKept(message, load, receiver)
        || distribution.slow.firstWrite()[load.value()] > message.superstep
        || (long) message.doubles + distribution.lengths[load.value()] > batchDoubles) {
      message =
          new Message(from, distribution.partition.processOf(load.shade()), load, receiver.doubles);
      message.receiveIndex = receiver.messages.size();
      receiver.messages.add(message);
      receiver.latestFrom.put(from, message);
      messages.add(message);
    }
    return message;
  }

  /** Whether it has just these nodes pass slow memory by. */
  public boolean bypasses(BitSet nodes) {
    return bypassing.equals(nodes);
  }

  /** What all processes send together. */
  public long bytes() {
    return messages.stream().mapToLong(message -> message.doubles).sum() * Double.BYTES;
  }

  /** The most that a process takes for the messages in flight. */
  public long bufferBytes() {
    return IntStream.range(0, sends.size()).mapToLong(this::bufferDoubles).max().orElseThrow()
        * Double.BYTES;
  }

  long bufferDoubles(int process) {
    return sends.get(process).doubles() + receives.get(process).doubles();
  }

  /** An active process's {@linkplain Distribution#programOf program}. */
  Program programOf(int process) {
    return distribution.programOf(process, receives.get(process).doubles());
  }

  /** Those of all active processes. */
  public Stream<Program> programs() {
    return IntStream.range(0, distribution.partition.active()).mapToObj(this::programOf);
  }

  /** About the seconds that the messages take if nothing overlaps them. */
  public double seconds(NetworkCosts costs) {
    long rounds = messages.stream().mapToInt(message -> message.readySuperstep).distinct().count();
    return (double) rounds * costs.latency()
        + (double) bytes() * costs.secondsPerByte() / distribution.partition.active();
  }
}
