package dev.redblue.runtime.internal.disk;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Predicate;

/** Plays a {@link DiskSchedule} through on a clock, as its {@link DiskPipeline} would run it. */
public final class DiskTimeline {
  /** The seconds that some requests take. */
  @FunctionalInterface
  public interface Price {
    /** For so many requests, of so many bytes in all. */
    double seconds(boolean writes, long bytes, long requests);
  }

  private record Event(int position, boolean begins, Batch batch) {}

  private record Release(double time, int chunks) {}

  private final DiskSchedule schedule;

  /** Plays nothing yet. */
  public DiskTimeline(DiskSchedule schedule) {
    this.schedule = schedule;
  }

  /** The price of all batches together. */
  public double total(Price price) {
    return schedule.batches.stream().mapToDouble(batch -> of(batch, price)).sum();
  }

  private double of(Batch batch, Price price) {
    return price.seconds(batch.writes, batch.bytes, Math.max(batch.runs, schedule.chunksOf(batch)));
  }

  /** The bytes of the values that are saved, or of those that are loaded. */
  public long movedBytes(boolean saved) {
    return bytes(move -> move.saves == saved);
  }

  /** The bytes that are packed from the users' files or unpacked into them. */
  public double packedBytes() {
    return (double) bytes(move -> move.layout != null);
  }

  private long bytes(Predicate<DiskMove> wanted) {
    int[] lengths = schedule.order.program.tasks().lengths();
    return schedule.order.moves.stream()
        .filter(wanted.and(move -> move.index == 0))
        .mapToLong(move -> (long) lengths[move.node] * Double.BYTES)
        .sum();
  }

  /**
   * How long the shades wait for the disk in each superstep.
   *
   * @param ends when each superstep would end if they never did
   */
  public double[] stalls(double[] ends, Price price) {
    List<Event> events = new ArrayList<>();
    schedule.batches.forEach(batch -> events.add(new Event(batch.firstUse, true, batch)));
    schedule.batches.forEach(batch -> events.add(new Event(batch.lastUse, false, batch)));
    // A move that is split over batches leaves each before it comes to the next.
    events.sort(
        Comparator.comparingInt(Event::position)
            .thenComparingInt(
                event -> event.begins ? 1 : event.batch.firstUse < event.position ? 0 : 2));
    double[] stalls = new double[ends.length];
    Queue<Release> releases = new PriorityQueue<>(Comparator.comparingDouble(Release::time));
    Map<Batch, Double> written = new HashMap<>();
    int free = schedule.chunks;
    double allocated = 0;
    double reader = 0;
    double writer = 0;
    double delay = 0;
    for (Event event : events) {
      Batch batch = event.batch;
      int superstep = schedule.order.moves.get(event.position).superstep;
      double now = ends[superstep] + delay;
      int chunks = schedule.chunksOf(batch);
      if (!event.begins) {
        if (batch.writes) {
          writer = Math.max(writer, now) + of(batch, price);
          written.put(batch, writer);
        }
        releases.add(new Release(batch.writes ? writer : now, chunks));
        continue;
      }
      for (free -= chunks; free < 0 && !releases.isEmpty(); ) {
        Release next = releases.remove();
        allocated = Math.max(allocated, next.time);
        free += next.chunks;
      }
      if (!batch.writes) {
        double needed = batch.needs == null ? 0 : written.getOrDefault(batch.needs, now);
        reader = Math.max(reader, Math.max(allocated, needed)) + of(batch, price);
      }
      double stall = Math.max(0, (batch.writes ? allocated : reader) - now);
      stalls[superstep] += stall;
      delay += stall;
    }
    // Reads and writes that were played side by side share one disk.
    double end = ends[ends.length - 1] + delay;
    stalls[ends.length - 1] += Math.max(0, Math.max(writer, total(price)) - end);
    return stalls;
  }
}
