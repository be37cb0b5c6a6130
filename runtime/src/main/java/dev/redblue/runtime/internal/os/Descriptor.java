package dev.redblue.runtime.internal.os;

import java.lang.foreign.MemorySegment;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.Optional;

/** An open file, for the calls that Java lacks. The collector closes it, if nobody else does. */
public final class Descriptor implements AutoCloseable {
  private static final Cleaner CLEANER = Cleaner.create();
  private static final int READ_WRITE = 2;
  private static final int CLOSE_ON_EXEC = 0x80000;
  private static final int DIRECT =
      switch (System.getProperty("os.arch", "")) {
        case "amd64" -> 0x4000;
        case "aarch64" -> 0x10000;
        default -> 0;
      };

  final int number;
  private final Cleaner.Cleanable closing;

  private Descriptor(int number) {
    this.number = number;
    closing = CLEANER.register(this, () -> Linux.close(number));
  }

  /** Whether files can be opened at all. */
  public static boolean isAvailable() {
    return DIRECT != 0 && Linux.obstacle().isEmpty();
  }

  /** Opens a file, past the page cache if asked. */
  public static Optional<Descriptor> open(Path file, boolean writable, boolean direct) {
    int flags = CLOSE_ON_EXEC | (writable ? READ_WRITE : 0) | (direct ? DIRECT : 0);
    int number = isAvailable() ? Linux.open(file, flags) : -1;
    return number < 0 ? Optional.empty() : Optional.of(new Descriptor(number));
  }

  /** Reads into native memory, and returns the bytes that it got, or -1. */
  public long read(MemorySegment buffer, long position) {
    try {
      return Linux.read(number, buffer.address(), buffer.byteSize(), position);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  /** Claims the blocks of a range, and returns whether it did. */
  public boolean allocate(long position, long bytes) {
    try {
      return Linux.allocate(number, position, bytes);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  @Override
  public void close() {
    closing.clean();
  }
}
