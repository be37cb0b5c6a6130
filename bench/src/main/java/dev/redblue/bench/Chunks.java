package dev.redblue.bench;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Spreads a peer's loop over all cores: the caller's and the common pool's. Chunks are stolen, so a
 * thread that wakes late holds up no other.
 */
final class Chunks {
  /** Long enough to hide a call, and a whole number of vectors. */
  static final int LENGTH = 1 << 14;

  private Chunks() {}

  /** A loop from one index up to another. */
  interface Loop {
    void run(int from, int to);
  }

  /** The same, with a sum. */
  interface SummingLoop {
    double sum(int from, int to);
  }

  static void forEach(int count, Loop loop) {
    starts(count).forEach(from -> loop.run(from, Math.min(count, from + LENGTH)));
  }

  static double sum(int count, SummingLoop loop) {
    return starts(count).mapToDouble(from -> loop.sum(from, Math.min(count, from + LENGTH))).sum();
  }

  static void forEachRow(int rows, IntConsumer loop) {
    IntStream.range(0, rows).parallel().forEach(loop);
  }

  private static IntStream starts(int count) {
    return IntStream.range(0, Math.ceilDiv(count, LENGTH)).parallel().map(chunk -> chunk * LENGTH);
  }
}
