package dev.redblue.runtime.internal.exec;

import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.compile.Program.Parcel;
import dev.redblue.runtime.internal.store.ArenaMemory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import org.jctools.queues.atomic.MpscAtomicArrayQueue;

/**
 * Direct sending. The sender copies a value out, because it may reuse the room at once, and puts
 * the parcel on the receiver's queue. Each queue can hold a whole run's parcels, so no send blocks.
 */
final class Mailbox implements AutoCloseable {
  private final Parcel[] parcels;
  private final ArenaMemory contents;
  private final List<Queue<Parcel>> queues = new ArrayList<>();

  /** Only a parcel's receiver touches its entry. */
  private final boolean[] arrived;

  Mailbox(Program program) {
    parcels = program.parcels().toArray(Parcel[]::new);
    arrived = new boolean[parcels.length];
    int[] counts = new int[program.shades().size()];
    program.parcels().forEach(parcel -> counts[parcel.receiver()]++);
    for (int count : counts) {
      queues.add(new MpscAtomicArrayQueue<>(Math.max(2, count)));
    }
    contents = new ArenaMemory(program.mailboxDoubles());
  }

  /** Drops what a stopped run left. No shade may be running. */
  void clear() {
    if (parcels.length > 0) {
      queues.forEach(Queue::clear);
      Arrays.fill(arrived, false);
    }
  }

  /** Returns the value's length. */
  int send(int id, double[] memory, int offset) {
    Parcel parcel = parcels[id];
    contents.save(parcel.place(), memory, offset, parcel.length());
    queues.get(parcel.receiver()).add(parcel);
    return parcel.length();
  }

  /** Returns the value's length. The program has already waited for the send. */
  int receive(int id, double[] memory, int offset) {
    Parcel parcel = parcels[id];
    while (!arrived[id]) {
      arrived[queues.get(parcel.receiver()).remove().id()] = true;
    }
    contents.load(parcel.place(), memory, offset, parcel.length());
    return parcel.length();
  }

  @Override
  public void close() {
    contents.close();
  }
}
