package dev.redblue.scheduler.internal.hints;

import static dev.redblue.scheduler.internal.hints.ShadeValues.NEVER;

import dev.redblue.scheduler.Strategy;
import java.util.TreeSet;

/**
 * Cuts one shade's nodes into batches, one for each superstep, that fit its fast memory. Between
 * batches it keeps what it has room for, and evicts what is needed farthest ahead (Belady's rule).
 */
final class ShadeWalk {
  /** A value is a fragment if a batch takes so many times its room. */
  private static final int FRAGMENT = 8;

  private final ShadeValues values;
  private final Strategy.Builder strategy;
  private final long memory;
  private final long window;

  private final boolean[] unsaved;
  private final boolean[] held;
  private final int[] nextRead;
  private final int[] seenIn;

  /** The values held between batches, as the place of the next read and then the value. */
  private final TreeSet<Long> kept = new TreeSet<>();

  private long keptSize;
  private int trial;
  private int start;
  private int phaseEnd;
  private double workInPhase;

  /**
   * Whether what later phases need has outgrown fast memory. Fragments then leave at once: the few
   * that could stay would split the free room, and closing the gaps costs more than they save.
   */
  private boolean overflowing;

  private Batch batch = new Batch(0, 0, 0, false);

  /**
   * The next batch.
   *
   * @param end its end in the order
   * @param peak the most memory that its own values take
   * @param work the shade's work in the phase, up to that end
   * @param full whether r or the window ended it
   */
  private record Batch(int end, long peak, double work, boolean full) {}

  ShadeWalk(ShadeValues values, Strategy.Builder strategy, long memory, long window) {
    this.values = values;
    this.strategy = strategy;
    this.memory = memory;
    this.window = window;
    unsaved = new boolean[values.count()];
    held = new boolean[values.count()];
    nextRead = new int[values.count()];
    seenIn = new int[values.count()];
  }

  void startPhase(int end) {
    phaseEnd = end;
    workInPhase = 0;
    overflowing = false;
  }

  boolean hasNext() {
    return start < phaseEnd;
  }

  /** The work in the phase at which r or the window stops it; infinite if not before the pace. */
  double reach(double pace) {
    batch = longestBatch(pace);
    return batch.full ? batch.work : Double.POSITIVE_INFINITY;
  }

  /** A node of no work, such as a slice, stays with the node before it where r allows. */
  private Batch longestBatch(double pace) {
    int read = ++trial;
    int computed = ++trial;
    Batch whole = new Batch(start, 0, workInPhase, false);
    Batch longest = whole;
    long now = 0;
    long peak = 0;
    long traffic = 0;
    for (int place = start; place < phaseEnd; place++) {
      boolean mayEnd = values.work(place) > 0;
      whole = mayEnd ? longest : whole;
      if (mayEnd && longest.work + values.work(place) / 2.0 > pace) {
        return longest;
      }
      int[] uses = values.uses[place];
      long freed = 0;
      long moved = 0;
      for (int i = 0; i < uses.length - 1; i++) {
        int input = uses[i];
        if (seenIn[input] < read) {
          // Loads come first, so this input is there for all the batch's earlier nodes too.
          seenIn[input] = read;
          now += values.size(input);
          peak += values.size(input);
          moved += held[input] ? 0 : values.traffic(input);
        }
        boolean awaitsSave = values.exported[input] && seenIn[input] == computed;
        freed += values.nextReads[place][i] == NEVER && !awaitsSave ? values.size(input) : 0;
      }
      int value = values.computed(place);
      seenIn[value] = computed;
      peak = Math.max(peak, now + values.size(value));
      now += values.size(value) - freed;
      moved += values.exported[value] ? values.traffic(value) : 0;
      if (peak > memory || (mayEnd && place > start && traffic + moved > window)) {
        Batch last = whole.end > start ? whole : longest;
        return new Batch(last.end, last.peak, last.work, true);
      }
      traffic += moved;
      longest = new Batch(place + 1, peak, longest.work + values.work(place), false);
    }
    return longest;
  }

  /** Ends the superstep before the batch, with the evictions and loads that the batch needs. */
  void prepare(double pace) {
    if (batch.work > pace) {
      batch = longestBatch(pace);
    }
    while (!kept.isEmpty() && kept.first() >> Integer.SIZE < batch.end) {
      keptSize -= values.size(kept.removeFirst().intValue());
    }
    while (keptSize + batch.peak > memory) {
      overflowing |= isFragmentForLater(kept.last().intValue());
      evict(kept.last());
    }
    for (int place = start; place < batch.end; place++) {
      int[] uses = values.uses[place];
      for (int i = 0; i < uses.length; i++) {
        if (!held[uses[i]] && i < uses.length - 1) {
          strategy.load(values.shade, values.node(uses[i]));
        }
        held[uses[i]] = true;
      }
    }
  }

  /** Computes the batch, and saves what others need. */
  void work() {
    for (int place = start; place < batch.end; place++) {
      int[] uses = values.uses[place];
      strategy.compute(values.shade, values.node(values.computed(place)));
      unsaved[values.computed(place)] = true;
      for (int i = 0; i < uses.length; i++) {
        int value = uses[i];
        nextRead[value] = values.nextReads[place][i];
        if (nextRead[value] == NEVER && !(values.exported[value] && unsaved[value])) {
          delete(value);
        } else if (nextRead[value] != NEVER && nextRead[value] >= batch.end) {
          kept.add((long) nextRead[value] << Integer.SIZE | value);
          keptSize += values.size(value);
        }
      }
    }
    for (int place = start; place < batch.end; place++) {
      int value = values.computed(place);
      if (values.exported[value]) {
        save(value);
        if (nextRead[value] == NEVER) {
          delete(value);
        }
      }
    }
    if (overflowing) {
      kept.tailSet((long) phaseEnd << Integer.SIZE).stream()
          .filter(entry -> isFragmentForLater(entry.intValue()))
          .toList()
          .forEach(this::evict);
    }
    start = batch.end;
    workInPhase = batch.work;
  }

  private boolean isFragmentForLater(int value) {
    return nextRead[value] >= phaseEnd && FRAGMENT * values.size(value) <= batch.peak;
  }

  private void evict(Long entry) {
    int value = entry.intValue();
    kept.remove(entry);
    keptSize -= values.size(value);
    save(value);
    delete(value);
  }

  private void save(int value) {
    if (unsaved[value]) {
      unsaved[value] = false;
      strategy.save(values.shade, values.node(value));
    }
  }

  private void delete(int value) {
    held[value] = false;
    strategy.delete(values.shade, values.node(value));
  }
}
