package dev.redblue.runtime.internal.checkpoint;

import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.store.SlowMemory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32C;

/** Checksums of a program and of its values, for one thread. */
final class Checksums {
  private static final int CHUNK_DOUBLES = 1 << 13;

  private final Program program;
  private final CRC32C crc = new CRC32C();
  private final ByteBuffer bytes =
      ByteBuffer.allocate(CHUNK_DOUBLES * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
  private double[] values = new double[CHUNK_DOUBLES];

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
    crc.reset();
    int length = program.tasks().lengths()[node];
    for (int at = 0; at < length; at += CHUNK_DOUBLES) {
      int count = Math.min(CHUNK_DOUBLES, length - at);
      port.load(program.slow().place()[node] + at, values, 0, count);
      update(0, count);
    }
    return (int) crc.getValue();
  }

  /** Of an input as the caller gives it. */
  int fed(Transfer feed, int node) {
    crc.reset();
    int length = program.tasks().lengths()[node];
    values = length > values.length ? new double[length] : values;
    feed.copy(node, values, 0);
    for (int at = 0; at < length; at += CHUNK_DOUBLES) {
      update(at, Math.min(CHUNK_DOUBLES, length - at));
    }
    return (int) crc.getValue();
  }

  private void update(int from, int count) {
    bytes.asDoubleBuffer().put(values, from, count);
    crc.update(bytes.array(), 0, count * Double.BYTES);
  }
}
