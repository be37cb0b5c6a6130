package dev.redblue.runtime.internal.checkpoint;

import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.store.SlowMemory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32C;

/** Checksums of a program and of its values, for one thread. */
final class Checksums {
  private static final int CHUNK_DOUBLES = 1 << 13;

  /** A load from a disk waits for it, so it takes more. */
  private static final int LOAD_DOUBLES = 1 << 17;

  private final Program program;
  private final ByteBuffer bytes = chunk(CHUNK_DOUBLES);
  private final double[] values = new double[LOAD_DOUBLES];

  Checksums(Program program) {
    this.program = program;
  }

  int ofProgram() {
    int sum = Arrays.hashCode(program.slow().place());
    for (Program.Shade shade : program.shades()) {
      sum = 31 * (31 * sum + Arrays.hashCode(shade.code())) + Arrays.hashCode(shade.stretches());
    }
    return sum;
  }

  /** Of a node's value in the store. */
  int stored(SlowMemory.Port port, int node) {
    CRC32C crc = new CRC32C();
    int length = program.tasks().lengths()[node];
    for (int at = 0; at < length; at += LOAD_DOUBLES) {
      int count = Math.min(LOAD_DOUBLES, length - at);
      port.load(program.slow().place()[node] + at, values, 0, count);
      update(crc, bytes, values, 0, count);
    }
    return (int) crc.getValue();
  }

  /** Of a value in fast memory. Any thread may call it. */
  static int of(double[] memory, int offset, int length) {
    CRC32C crc = new CRC32C();
    update(crc, chunk(Math.min(length, CHUNK_DOUBLES)), memory, offset, length);
    return (int) crc.getValue();
  }

  private static ByteBuffer chunk(int doubles) {
    return ByteBuffer.allocate(doubles * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static void update(CRC32C crc, ByteBuffer chunk, double[] values, int from, int length) {
    for (int at = 0; at < length; at += CHUNK_DOUBLES) {
      int count = Math.min(CHUNK_DOUBLES, length - at);
      chunk.asDoubleBuffer().put(values, from + at, count);
      crc.update(chunk.slice(0, count * Double.BYTES));
    }
  }
}
