package dev.redblue.bench;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.MemorySegment;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/**
 * One process's part of a peer, with its data laid out. All processes make it and run it together.
 *
 * @param error its greatest difference from a whole result of ours, after a run
 */
record ClusterPeer(String name, Runnable run, ToDoubleFunction<MemorySegment> error) {
  /** The greatest difference between two runs of doubles. */
  static double difference(MemorySegment own, MemorySegment other) {
    return LongStream.range(0, own.byteSize() / Double.BYTES)
        .mapToDouble(
            i -> Math.abs(own.getAtIndex(JAVA_DOUBLE, i) - other.getAtIndex(JAVA_DOUBLE, i)))
        .max()
        .orElse(0);
  }
}
