package dev.redblue.runtime.internal.cluster;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.exec.Pass;
import dev.redblue.runtime.internal.store.MovePipeline;
import dev.redblue.runtime.internal.store.SlowMemory;
import dev.redblue.runtime.support.Collectives;
import dev.redblue.runtime.support.Network;
import java.lang.foreign.MemorySegment;
import java.util.Iterator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One process's moves in a pass: within its own slow memory, and from its messages. */
final class NetworkPipeline implements MovePipeline {
  final MessageExchange exchange;
  private final MessageSchedule schedule;
  private final Distribution distribution;
  private final ProcessMemory memory;
  private final int firstShade;
  private final int firstStretch;
  private final Pass pass;

  /** The pass's feed and drain serve the nodes that the schedule has pass slow memory by. */
  NetworkPipeline(Network network, MessageSchedule schedule, ProcessMemory memory, Pass pass) {
    this.schedule = schedule;
    this.memory = memory;
    this.pass = pass;
    distribution = schedule.distribution;
    firstShade = distribution.partition.firstShade(network.process());
    firstStretch = pass.firstStretch();
    int endStretch = pass.endStretch(distribution.program);
    exchange = new MessageExchange(network, schedule, memory, firstStretch, endStretch);
    for (int shade = firstShade;
        shade < distribution.partition.firstShade(network.process() + 1);
        shade++) {
      for (Access access : distribution.accesses.get(shade)) {
        if (access.stretch() >= firstStretch
            && access.stretch() < endStretch
            && usesSlowMemory(access)) {
          exchange.expectUse(access.superstep());
        }
      }
    }
  }

  private boolean usesSlowMemory(Access access) {
    int value = access.value();
    return !schedule.bypassing.get(value)
        && distribution.lengths[value] > 0
        && (access.saves()
            ? access.equals(distribution.firstSave[value])
            : !schedule.isRemote(access));
  }

  @Override
  public SlowMemory.Port port(int shade, LongConsumer waited) {
    return new Port(firstShade + shade, waited);
  }

  private final class Port implements SlowMemory.Port {
    private final Iterator<Access> accesses;
    private final Iterator<MessageSchedule.Delivery> deliveries;
    private final LongConsumer waited;
    private final @Nullable Transfer feed = SharedFiles.carrying(pass.feed(), false);
    private final @Nullable Transfer drain = SharedFiles.carrying(pass.drain(), true);

    Port(int shade, LongConsumer waited) {
      this.waited = waited;
      accesses = from(distribution.accesses.get(shade), access -> access.stretch() < firstStretch);
      deliveries =
          from(schedule.deliveries.get(shade), each -> each.message().stretch < firstStretch);
    }

    private static <T> Iterator<T> from(List<T> all, Predicate<T> earlier) {
      return all.listIterator((int) all.stream().takeWhile(earlier).count());
    }

    /** Every save of a value but its first would write the same bits. */
    @Override
    public void save(long ignored, double[] source, int offset, int length) {
      Access save = accesses.next();
      int value = save.value();
      if (usesSlowMemory(save)) {
        if (!distribution.slow.recycled().get(value)
            || await(() -> exchange.mayRecycle(save.superstep()), waited)) {
          MemorySegment.copy(source, offset, memory.slow(), JAVA_DOUBLE, position(value), length);
          exchange.markSaved(value);
          exchange.endUse(save.superstep());
        }
      } else if (drain != null
          && schedule.bypassing.get(value)
          && distribution.program.tasks().isOutput(value)) {
        drain.copy(value, source, offset);
      }
      exchange.pollIfDue();
    }

    @Override
    public void load(long ignored, double[] target, int offset, int length) {
      Access load = accesses.next();
      int value = load.value();
      if (usesSlowMemory(load)) {
        if (await(() -> exchange.isSaved(value), waited)) {
          MemorySegment.copy(memory.slow(), JAVA_DOUBLE, position(value), target, offset, length);
          exchange.endUse(load.superstep());
        }
      } else if (schedule.isRemote(load)) {
        MessageSchedule.Delivery delivery = deliveries.next();
        if (await(() -> exchange.hasArrived(delivery.message()), waited)) {
          exchange.read(delivery, target, offset, length);
        }
      } else if (feed != null && schedule.bypassing.get(value)) {
        feed.copy(value, target, offset);
      }
      exchange.pollIfDue();
    }

    private long position(int value) {
      return memory.places()[value] * Double.BYTES;
    }

    @Override
    public void release() {}
  }

  /** Polls meanwhile. Returns false if the pass was aborted first. */
  private boolean await(BooleanSupplier condition, LongConsumer waited) {
    if (condition.getAsBoolean()) {
      return true;
    }
    long start = System.nanoTime();
    for (long idleSince = start; !exchange.isAborted(); Collectives.pause(idleSince)) {
      idleSince = exchange.poll() ? System.nanoTime() : idleSince;
      if (condition.getAsBoolean()) {
        waited.accept(System.nanoTime() - start);
        return true;
      }
    }
    return false;
  }

  @Override
  public void finish() {
    await(exchange::hasSentAll, _ -> {});
  }

  @Override
  public void abort() {
    exchange.abort();
  }
}
