package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.compile.Opcode;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.support.Lines;
import org.jspecify.annotations.Nullable;

/**
 * Prices one shade's computes and moves, in the order it makes them, by where their values are in
 * the caches. Without prices it only follows the caches.
 */
final class ShadeModel {
  private final Program program;
  private final TaskTable tasks;
  private final int shade;
  private final int[] code;
  private final CacheModel caches;
  private final long pageDoubles;
  private final @Nullable OperationTimes prices;
  private final @Nullable TransferTimes transfers;
  private long page = -1;
  private boolean handedOver;

  /**
   * Where the store has no pages, {@code pageDoubles} is 0. With transfers, the run is from end to
   * end.
   */
  ShadeModel(
      Program program,
      int shade,
      CacheModel caches,
      long pageDoubles,
      @Nullable OperationTimes prices,
      @Nullable TransferTimes transfers) {
    this.transfers = transfers;
    this.program = program;
    this.shade = shade;
    this.caches = caches;
    this.pageDoubles = pageDoubles;
    this.prices = prices;
    tasks = program.tasks();
    code = program.shades().get(shade).code();
  }

  /** Reading the clock waits for all earlier misses, so the next one overlaps with none. */
  void endPhase() {
    handedOver = false;
  }

  /** The seconds of the instruction at an index, which must not be about waiting. */
  double seconds(int at) {
    int first = code[at + 1];
    int second = code[at + 2];
    return switch (code[at]) {
      case Opcode.COMPUTE -> compute(first, at + 3);
      case Opcode.COPY -> copy(first, second, code[at + 3]);
      case Opcode.SAVE, Opcode.LOAD -> {
        long place = program.slow().place()[first];
        int length = tasks.lengths()[first];
        yield transfers != null && transfers.bypasses(code[at], first)
            ? transfer(transfers, code[at], first, second)
            : turnPages(place, length) + move(code[at], caches.slowStart + place, second, length);
      }
      default -> {
        Program.Parcel parcel = program.parcels().get(first);
        int op = code[at] == Opcode.SEND ? Opcode.SAVE : Opcode.LOAD;
        yield move(op, caches.mailboxStart + parcel.place(), second, parcel.length());
      }
    };
  }

  /** Each value weighs in by its share of the kernel's bytes. */
  private double compute(int node, int offsets) {
    RawKernel kernel = tasks.kernel(node);
    int[] arguments = tasks.arguments()[node];
    double weighted = 0;
    double weight = 0;
    for (int input = kernel.updates() >= 0 ? 0 : -1; input < arguments.length; input++) {
      int length = tasks.lengths()[input < 0 ? node : arguments[input]];
      double level = caches.touch(shade, code[offsets + 1 + input], length);
      weighted += prices == null ? 0 : (length + 1.0) * prices.kernel(node, level);
      weight += length + 1.0;
    }
    caches.touch(shade, 0, kernel.scratch());
    return weighted / weight;
  }

  private double copy(int from, int to, int length) {
    double source = caches.touch(shade, from, length);
    double target = caches.touch(shade, to, length);
    long bytes = bytes(length);
    return prices == null
        ? 0
        : prices.move(Opcode.LOAD, bytes, source) + prices.chill(Opcode.SAVE, bytes, target);
  }

  private double move(int op, long address, int offset, int length) {
    long elsewhere = caches.claim(shade, address, length, op == Opcode.SAVE);
    double far = caches.touch(shade, address, length);
    double near = caches.touch(shade, offset, length);
    if (prices == null) {
      return 0;
    }
    long bytes = bytes(length);
    double seconds;
    if (caches.isInPrivateCache(elsewhere)) {
      seconds = prices.handOver(bytes, !handedOver);
      handedOver = true;
    } else if (caches.isCached(elsewhere)) {
      double level = Math.max(far, caches.level(elsewhere));
      seconds = Math.max(prices.exchange(op, bytes), prices.move(op, bytes, level));
    } else {
      seconds = prices.move(op, bytes, far);
    }
    return Math.max(0, seconds)
        + prices.chill(op == Opcode.SAVE ? Opcode.LOAD : Opcode.SAVE, bytes, near);
  }

  /** The value's place in slow memory stands for that in the caller's array. */
  private double transfer(TransferTimes times, int op, int node, int offset) {
    int length = tasks.lengths()[node];
    if (times.isLent(node)) {
      // The kernel finds the value as hot as a copy would have left it.
      caches.touch(shade, offset, length);
      return prices == null ? 0 : times.seconds(op, node);
    }
    caches.touch(shade, caches.slowStart + program.slow().place()[node], length);
    double near = caches.touch(shade, offset, length);
    return prices == null
        ? 0
        : times.seconds(op, node)
            + prices.chill(op == Opcode.SAVE ? Opcode.LOAD : Opcode.SAVE, bytes(length), near);
  }

  private double turnPages(long place, int length) {
    if (pageDoubles == 0 || length == 0 || prices == null) {
      return 0;
    }
    long first = place / pageDoubles;
    long last = (place + length - 1) / pageDoubles;
    long turns = last - first + (first == page ? 0 : 1);
    page = last;
    return turns * prices.pageTurn();
  }

  private static long bytes(int length) {
    return (long) Lines.of(length) * Lines.BYTES;
  }
}
