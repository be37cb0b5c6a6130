package dev.redblue.runtime.internal.os;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/** The few calls into the C library. Each needs {@link #obstacle} to be empty. */
@SuppressWarnings("restricted")
final class Linux {
  /** Stands for the calling thread where a thread's number is wanted. */
  static final int CALLER = 0;

  private static final int MASK_WORDS = 128;
  private static final int MADV_HUGEPAGE = 14;
  private static final int SC_LEVEL2_CACHE_SIZE = 191;
  private static final int SC_PAGESIZE = 30;
  private static final int O_RDONLY_CLOEXEC = 0x80000;
  private static final int LOCK_EX_NB = 6;
  private static final int SIG_BLOCK = 0;
  private static final int SIGSET_WORDS = 16;

  private Linux() {}

  /** Why the calls cannot be made, if they cannot. */
  static Optional<String> obstacle() {
    String system = System.getProperty("os.name", "this system");
    if (!system.equals("Linux") || ADDRESS.byteSize() != Long.BYTES) {
      return Optional.of(system + " offers no pinning that RedBlue can use");
    }
    Module self = Linux.class.getModule();
    if (!self.isNativeAccessEnabled()) {
      return Optional.of(
          "pinning needs the JVM flag --enable-native-access="
              + (self.isNamed() ? self.getName() : "ALL-UNNAMED"));
    }
    return Optional.empty();
  }

  /** The CPUs that a thread may use; none if the system will not say. */
  static BitSet affinity(int thread) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment mask = arena.allocate(JAVA_LONG, MASK_WORDS);
      int status = (int) call(Calls.GET_AFFINITY, thread, mask.byteSize(), mask.address());
      return status == 0 ? BitSet.valueOf(mask.toArray(JAVA_LONG)) : new BitSet();
    }
  }

  /** Asks that a thread run on these CPUs alone. */
  static void setAffinity(int thread, BitSet cpus) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment mask =
          arena.allocateFrom(JAVA_LONG, Arrays.copyOf(cpus.toLongArray(), MASK_WORDS));
      call(Calls.SET_AFFINITY, thread, mask.byteSize(), mask.address());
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

  static long pageBytes() {
    return call(Calls.SYSCONF, SC_PAGESIZE, 0, 0);
  }

  static int currentCpu() {
    return (int) call(Calls.GET_CPU, 0, 0, 0);
  }

  /** The system's number for the calling thread, or {@link #CALLER} if it will not say. */
  static int currentThread() {
    try {
      String path = Files.readSymbolicLink(Path.of("/proc/thread-self")).toString();
      return Integer.parseInt(path.substring(path.lastIndexOf('/') + 1));
    } catch (IOException e) {
      return CALLER;
    }
  }

  /** Blocks a signal for the calling thread, and for the threads that it will start. */
  static void blockSignal(int signal) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment set = arena.allocate(JAVA_LONG, SIGSET_WORDS);
      set.set(JAVA_LONG, 0, 1L << (signal - 1));
      call(Calls.SIGMASK, SIG_BLOCK, set.address(), 0);
    }
  }

  /** A descriptor that holds the lock on a file or a folder, or -1 if it cannot be had now. */
  static int openLocked(Path file) {
    int descriptor = open(file, O_RDONLY_CLOEXEC);
    if (descriptor >= 0 && (int) call(Calls.FLOCK, descriptor, LOCK_EX_NB, 0) != 0) {
      close(descriptor);
      return -1;
    }
    return descriptor;
  }

  /** A descriptor, or -1. */
  static int open(Path file, int flags) {
    try (Arena arena = Arena.ofConfined()) {
      return (int) call(Calls.OPEN, arena.allocateFrom(file.toString()).address(), flags, 0);
    }
  }

  static long read(int descriptor, long address, long bytes, long position) {
    return call(Calls.PREAD, descriptor, address, bytes, position);
  }

  static boolean allocate(int descriptor, long position, long bytes) {
    return (int) call(Calls.FALLOCATE, descriptor, 0, position, bytes) == 0;
  }

  static void close(int descriptor) {
    call(Calls.CLOSE, descriptor, 0, 0);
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
    return call(function, first, second, third, 0);
  }

  private static long call(
      MemorySegment function, long first, long second, long third, long fourth) {
    try {
      return (long) Calls.FOUR_WORDS.invokeExact(function, first, second, third, fourth);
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

    static final MethodHandle FOUR_WORDS =
        LINKER.downcallHandle(
            FunctionDescriptor.of(WORD, WORD, WORD, WORD, WORD), Linker.Option.firstVariadicArg(2));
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
    static final MemorySegment PREAD = find("pread");
    static final MemorySegment FALLOCATE = find("fallocate");
    static final MemorySegment FLOCK = find("flock");
    static final MemorySegment GET_CPU = find("sched_getcpu");
    static final MemorySegment SIGMASK = find("pthread_sigmask");

    private static MemorySegment find(String name) {
      return LINKER.defaultLookup().findOrThrow(name);
    }
  }
}
