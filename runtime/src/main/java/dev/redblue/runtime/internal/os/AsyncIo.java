package dev.redblue.runtime.internal.os;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.lang.ref.Reference;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Linux's asynchronous direct I/O. One call hands the disk many requests, each of which then takes
 * a third of the CPU time that it would on a thread of its own.
 */
@SuppressWarnings("restricted")
public final class AsyncIo {
  private static final int DEPTH = 128;
  private static final int REFILL = DEPTH / 4;

  // The layouts of struct iocb and struct io_event.
  private static final int CONTROL_BYTES = 64;
  private static final int OPCODE = 16;
  private static final int DESCRIPTOR = 20;
  private static final int BUFFER = 24;
  private static final int LENGTH = 32;
  private static final int POSITION = 40;
  private static final int EVENT_BYTES = 32;
  private static final int RESULT = 16;

  /** Ending a context takes tens of milliseconds, so they are kept. */
  private static final Queue<AsyncIo> IDLE = new ConcurrentLinkedQueue<>();

  private final long context;
  private final MemorySegment controls = Arena.ofAuto().allocate(DEPTH * CONTROL_BYTES, Long.BYTES);
  private final MemorySegment pointers = Arena.ofAuto().allocate(JAVA_LONG, DEPTH);
  private final MemorySegment events = Arena.ofAuto().allocate(DEPTH * EVENT_BYTES, Long.BYTES);

  /** Whole blocks of a file, and as many in native memory. */
  public record Request(Descriptor file, MemorySegment buffer, long position) {}

  private AsyncIo(long context) {
    this.context = context;
    for (int slot = 0; slot < DEPTH; slot++) {
      pointers.setAtIndex(JAVA_LONG, slot, controls.address() + (long) slot * CONTROL_BYTES);
    }
  }

  /**
   * Makes requests for as long as it may, and returns once none is under way. The result has those
   * that were done in full; the caller makes the others in another way, and so learns what is
   * wrong.
   */
  public static BitSet perform(List<Request> requests, boolean writes, BooleanSupplier mayGoOn) {
    BitSet done = new BitSet();
    AsyncIo own = requests.isEmpty() ? null : take();
    if (own != null) {
      boolean drained = false;
      try {
        drained = own.stream(requests, writes, mayGoOn, done);
      } finally {
        if (drained) {
          IDLE.add(own);
        } else {
          // That waits for what is under way.
          call(Calls.DESTROY, own.context, 0, 0, 0);
        }
        Reference.reachabilityFence(requests);
        Reference.reachabilityFence(own);
      }
    }
    return done;
  }

  private static @Nullable AsyncIo take() {
    AsyncIo idle = IDLE.poll();
    if (idle != null) {
      return idle;
    }
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment context = arena.allocate(JAVA_LONG);
      return call(Calls.SETUP, DEPTH, context.address(), 0, 0) == 0
          ? new AsyncIo(context.get(JAVA_LONG, 0))
          : null;
    }
  }

  /** Returns whether it has seen the end of every request that it began. */
  private boolean stream(
      List<Request> requests, boolean writes, BooleanSupplier mayGoOn, BitSet done) {
    int end = requests.size();
    for (int begun = 0, ended = 0; ended < end; ) {
      int count = Math.min(end - begun, DEPTH - (begun - ended));
      if (count > 0) {
        for (int slot = 0; slot < count; slot++) {
          describe(slot, begun + slot, requests.get(begun + slot), writes);
        }
        long taken =
            mayGoOn.getAsBoolean() ? call(Calls.SUBMIT, context, count, pointers.address(), 0) : 0;
        begun += (int) Math.max(0, taken);
        end = taken > 0 ? end : begun;
      }
      long got =
          call(Calls.GET_EVENTS, context, Math.min(REFILL, begun - ended), DEPTH, events.address());
      if (got < 0) {
        return false;
      }
      for (long event = 0; event < got; event++, ended++) {
        int index = (int) events.get(JAVA_LONG, event * EVENT_BYTES);
        done.set(
            index,
            events.get(JAVA_LONG, event * EVENT_BYTES + RESULT)
                == requests.get(index).buffer.byteSize());
      }
    }
    return true;
  }

  private void describe(int slot, int index, Request request, boolean writes) {
    long at = (long) slot * CONTROL_BYTES;
    controls.set(JAVA_LONG, at, index);
    controls.set(ValueLayout.JAVA_SHORT, at + OPCODE, (short) (writes ? 1 : 0));
    controls.set(JAVA_INT, at + DESCRIPTOR, request.file.number);
    controls.set(JAVA_LONG, at + BUFFER, request.buffer.address());
    controls.set(JAVA_LONG, at + LENGTH, request.buffer.byteSize());
    controls.set(JAVA_LONG, at + POSITION, request.position);
  }

  private static long call(long number, long first, long second, long third, long fourth) {
    try {
      return (long) Calls.SYSCALL.invokeExact(number, first, second, third, fourth, 0L);
    } catch (Throwable e) {
      throw new IllegalStateException("a call into the C library failed", e);
    }
  }

  /** The C library has no functions for these. A {@link Descriptor} exists on two architectures. */
  private static final class Calls {
    private static final boolean ARM = System.getProperty("os.arch", "").equals("aarch64");
    static final long SETUP = ARM ? 0 : 206;
    static final long DESTROY = ARM ? 1 : 207;
    static final long SUBMIT = ARM ? 2 : 209;
    static final long GET_EVENTS = ARM ? 4 : 208;
    static final MethodHandle SYSCALL =
        Linker.nativeLinker()
            .downcallHandle(
                Linker.nativeLinker().defaultLookup().findOrThrow("syscall"),
                FunctionDescriptor.of(
                    JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG),
                Linker.Option.firstVariadicArg(1));
  }
}
