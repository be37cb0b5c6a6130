package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.os.NativeMemory;
import dev.redblue.scheduler.InputException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Refuses a run that cannot fit, before any of its memory is taken. */
final class MemoryCheck {
  /** Asking the system takes longer than a plan below this takes to run. */
  private static final long TRIFLE = 16 << 20;

  private MemoryCheck() {}

  static void require(Program program, boolean inFile, @Nullable DiskPlan disk) {
    long fast = program.allFastBytes();
    if (fast > Runtime.getRuntime().maxMemory()) {
      throw shortage(program, "the heap holds " + size(Runtime.getRuntime().maxMemory()), null);
    }
    long needed = fast + (inFile ? program.mailboxDoubles() * Double.BYTES : program.slowBytes());
    if (disk != null
        && disk.memory() > NativeMemory.available()
        && program.slowBytes() > NativeMemory.available() - fast) {
      throw new InputException(
          "the run may take %s of memory, but the machine has %s free; lower that bound"
              .formatted(size(disk.memory()), size(NativeMemory.available())));
    } else if (needed > TRIFLE && needed > NativeMemory.available()) {
      throw shortage(program, "the machine has " + size(NativeMemory.available()) + " free", null);
    }
  }

  /** The same for one process of a cluster. */
  static void requireShare(long needed, int process) {
    if (needed > TRIFLE && needed > NativeMemory.available()) {
      throw new InputException(
          "process %d needs %s of memory, but its machine has %s free; start processes on more machines"
              .formatted(process, size(needed), size(NativeMemory.available())));
    }
  }

  static InputException shortage(Program program, String limit, @Nullable OutOfMemoryError cause) {
    String message =
        ("the run needs %s of fast memory on the heap and %s of slow memory, but %s;"
                + " plan with less fast memory, raise -Xmx, or use a store file")
            .formatted(size(program.allFastBytes()), size(program.slowBytes()), limit);
    return cause == null ? new InputException(message) : new InputException(message, cause);
  }

  private static String size(long bytes) {
    return String.format(Locale.ROOT, "%,d MiB", Math.ceilDiv(bytes, 1 << 20));
  }
}
