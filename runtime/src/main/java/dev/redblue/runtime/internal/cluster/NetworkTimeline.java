package dev.redblue.runtime.internal.cluster;

import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Plays a run's messages through beside the processes' own times, superstep by superstep. A message
 * leaves once its values are saved, both rings have room and both links are free; its first load
 * waits for it.
 */
public final class NetworkTimeline {
  /** A longer message is announced and asked for before it is sent. */
  private static final long EAGER_BYTES = 1 << 16;

  /** By process and superstep: its waits for messages, and the time that they take of its cores. */
  public final double[][] stalls;

  public final double[][] serving;

  private final MessageSchedule schedule;
  private final NetworkCosts costs;
  private final double[][] saved;
  private final double[][] loaded;
  private final double[] sendsFree;
  private final double[] receivesFree;
  private final Map<Message, Double> arrivals = new HashMap<>();

  /**
   * Takes each active process's seconds by superstep, up to its last save and then to its last
   * load. Packing a byte takes some seconds too.
   */
  public NetworkTimeline(
      MessageSchedule schedule,
      NetworkCosts costs,
      double packing,
      double[][] working,
      double[][] loading) {
    this.schedule = schedule;
    this.costs = costs;
    int processes = working.length;
    int supersteps = working[0].length;
    stalls = new double[processes][supersteps];
    serving = new double[processes][supersteps];
    saved = new double[processes][supersteps];
    loaded = new double[processes][supersteps];
    sendsFree = new double[processes];
    receivesFree = new double[processes];
    for (Message message : schedule.messages) {
      double bytes = (double) message.doubles * Double.BYTES;
      int from = Math.max(0, message.superstep - 1);
      serving[message.from][Math.max(from, message.readySuperstep)] +=
          bytes * (costs.cpuPerByte() + packing);
      serving[message.to][message.superstep] += bytes * costs.cpuPerByte();
    }
    Iterator<Message> coming = schedule.messages.iterator();
    Message next = coming.hasNext() ? coming.next() : null;
    for (int superstep = 0; superstep < supersteps; superstep++) {
      for (int process = 0; process < processes; process++) {
        saved[process][superstep] =
            at(loaded[process], superstep - 1) + working[process][superstep];
        loaded[process][superstep] =
            saved[process][superstep] + serving[process][superstep] + loading[process][superstep];
      }
      for (;
          next != null && next.superstep == superstep;
          next = coming.hasNext() ? coming.next() : null) {
        double stall = Math.max(0, arrival(next) - loaded[next.to][superstep]);
        stalls[next.to][superstep] += stall;
        loaded[next.to][superstep] += stall;
      }
    }
  }

  private static double at(double[] times, int superstep) {
    return superstep < 0 ? 0 : times[superstep];
  }

  private double arrival(Message message) {
    double ready = at(saved[message.from], message.readySuperstep);
    Message sent = displaced(schedule.sends.get(message.from), message.sendIndex);
    Message read = displaced(schedule.receives.get(message.to), message.receiveIndex);
    ready = sent == null ? ready : Math.max(ready, arrivals.getOrDefault(sent, 0.0));
    double asked =
        read == null
            ? 0
            : read.lastSuperstep < message.superstep
                ? loaded[message.to][read.lastSuperstep]
                : Math.max(saved[message.to][message.superstep], arrivals.getOrDefault(read, 0.0));
    long bytes = (long) message.doubles * Double.BYTES;
    double start =
        bytes > EAGER_BYTES ? Math.max(ready + costs.latency(), asked) + costs.latency() : ready;
    double end =
        Math.max(start, Math.max(sendsFree[message.from], receivesFree[message.to]))
            + (double) bytes * costs.secondsPerByte();
    sendsFree[message.from] = end;
    receivesFree[message.to] = end;
    double arrival = Math.max(asked, end + costs.latency());
    arrivals.put(message, arrival);
    return arrival;
  }

  private static @Nullable Message displaced(Ring ring, int index) {
    return ring.displaces()[index] == 0 ? null : ring.messages().get(ring.displaces()[index] - 1);
  }
}
