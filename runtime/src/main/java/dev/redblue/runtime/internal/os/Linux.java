package dev.redblue.runtime.internal.os;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/** The few calls into the C library. Each needs {@link #obstacle} to be empty. */
@SuppressWarnings("restricted")
final class Linux {
  private static final int MASK_WORDS = 128;
  private static final int MADV_HUGEPAGE = 14;
  private static final int SC_LEVEL2_CACHE_SIZE = 191;
  private static final int O_RDWR_CLOEXEC = 0x80002;
  private static final int F_OFD_SETLK = 37;
  private static final short F_WRLCK = 1;
  private static final short F_UNLCK = 2;
  private static final int FLOCK_BYTES = 32;

  private Linux() {}

  /** Why the calls cannot be made, if they cannot. */
  static Optional<String> obstacle() {
    String system = System.getProperty("os.name", "this system");
    if (!system.equals("Linux") || ADDRESS.byteSize() != Long.BYTES) {
      return Optional.of(system + " offers no pinning that RedBlue can use");
    }
    if (!Linux.class.getModule().isNativeAccessEnabled()) {
      return Optional.of("pinning needs the JVM flag --enable-native-access=ALL-UNNAMED");
    }
    return Optional.empty();
  }

  /** The CPUs that the calling thread may use; none if the system will not say. */
  static BitSet affinity() {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment mask = arena.allocate(JAVA_LONG, MASK_WORDS);
      int status = (int) call(Calls.GET_AFFINITY, 0, mask.byteSize(), mask.address());
      return status == 0 ? BitSet.valueOf(mask.toArray(JAVA_LONG)) : new BitSet();
    }
  }

  /** Asks that the calling thread run on these CPUs alone. */
  static void setAffinity(BitSet cpus) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment mask =
          arena.allocateFrom(JAVA_LONG, Arrays.copyOf(cpus.toLongArray(), MASK_WORDS));
      call(Calls.SET_AFFINITY, 0, mask.byteSize(), mask.address());
    }
  }

  static void adviseHugePages(long address, long bytes) {
    call(Calls.MADVISE, address, bytes, MADV_HUGEPAGE);
  }

  static long alignedAlloc(long alignment, long bytes) {
    return call(Calls.ALIGNED_ALLOC, alignment, bytes, 0);
  }

  static void free(long address) {
    call(Calls.FREE, address, 0, 0);
  }

  static long secondLevelCacheBytes() {
    return call(Calls.SYSCONF, SC_LEVEL2_CACHE_SIZE, 0, 0);
  }

  /** A descriptor of an existing file, or a negative number. */
  static int open(String path) {
    try (Arena arena = Arena.ofConfined()) {
      return (int) call(Calls.OPEN, arena.allocateFrom(path).address(), O_RDWR_CLOEXEC, 0);
    }
  }

  static void close(int descriptor) {
    call(Calls.CLOSE, descriptor, 0, 0);
  }

  /** Takes or drops a lock on one byte, owned by the descriptor. Returns whether that worked. */
  static boolean lock(int descriptor, long position, boolean take) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment range = arena.allocate(FLOCK_BYTES, Long.BYTES);
      range.set(JAVA_SHORT, 0, take ? F_WRLCK : F_UNLCK);
      range.set(JAVA_LONG, 8, position);
      range.set(JAVA_LONG, 16, 1);
      return (int) call(Calls.FCNTL, descriptor, F_OFD_SETLK, range.address()) == 0;
    }
  }

  /** Where the array's first element lies now: memset returns the pointer that it is given. */
  static long address(double[] array) {
    try {
      return (long) Calls.MEMSET.invokeExact(MemorySegment.ofArray(array), 0, 0L);
    } catch (Throwable e) {
      throw new IllegalStateException("a call into the C library failed", e);
    }
  }

  private static long call(MemorySegment function, long first, long second, long third) {
    try {
      return (long) Calls.THREE_WORDS.invokeExact(function, first, second, third);
    } catch (Throwable e) {
      throw new IllegalStateException("a call into the C library failed", e);
    }
  }

  /**
   * Linking a signature takes tens of milliseconds, so one serves all: on 64-bit Linux these
   * functions take their arguments in registers, and ignore those they have no use for.
   */
  private static final class Calls {
    private static final Linker LINKER = Linker.nativeLinker();
    private static final MemoryLayout WORD = JAVA_LONG;

    static final MethodHandle THREE_WORDS =
        LINKER.downcallHandle(
            FunctionDescriptor.of(WORD, WORD, WORD, WORD), Linker.Option.firstVariadicArg(2));
    static final MethodHandle MEMSET =
        LINKER.downcallHandle(
            find("memset"),
            FunctionDescriptor.of(WORD, ADDRESS, JAVA_INT, WORD),
            Linker.Option.critical(true));
    static final MemorySegment GET_AFFINITY = find("sched_getaffinity");
    static final MemorySegment SET_AFFINITY = find("sched_setaffinity");
    static final MemorySegment MADVISE = find("madvise");
    static final MemorySegment ALIGNED_ALLOC = find("aligned_alloc");
    static final MemorySegment FREE = find("free");
    static final MemorySegment SYSCONF = find("sysconf");
    static final MemorySegment OPEN = find("open");
    static final MemorySegment CLOSE = find("close");
    static final MemorySegment FCNTL = find("fcntl");

    private static MemorySegment find(String name) {
      return LINKER.defaultLookup().findOrThrow(name);
    }
  }
}
