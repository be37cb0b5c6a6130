package dev.redblue.bench;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Calls into native peers, and memory and settings for them. */
@SuppressWarnings("restricted")
final class Native {
  private static final long HUGE_PAGE = 2 << 20;
  private static final int MADV_HUGEPAGE = 14;
  private static final int RTLD_LAZY_GLOBAL = 0x101;
  private static final SymbolLookup LIBC = Linker.nativeLinker().defaultLookup();

  /** A library that is unloaded in the middle of a call can wait for its threads for ever. */
  private static final ReentrantLock CALLS = new ReentrantLock(true);

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(CALLS::lock));
  }

  private Native() {}

  /** The first library that loads under one of the names. */
  static Optional<SymbolLookup> library(List<String> names) {
    for (String name : names) {
      try {
        return Optional.of(SymbolLookup.libraryLookup(name, Arena.global()));
      } catch (IllegalArgumentException e) {
        // It may go by the next name.
      }
    }
    return Optional.empty();
  }

  /** Puts a library's symbols before those of libraries that are loaded later. */
  static boolean exportToAll(String library) {
    try (Arena arena = Arena.ofConfined()) {
      MethodHandle open =
          function(LIBC, "dlopen", FunctionDescriptor.of(ADDRESS, ADDRESS, JAVA_INT));
      return !call(open, arena.allocateFrom(library), RTLD_LAZY_GLOBAL).equals(MemorySegment.NULL);
    }
  }

  /** A function of a library. */
  static MethodHandle function(SymbolLookup library, String name, FunctionDescriptor signature) {
    return Linker.nativeLinker().downcallHandle(library.findOrThrow(name), signature);
  }

  /** Calls a function. Boxing its arguments costs nothing beside a large problem. */
  static Object call(MethodHandle function, Object... arguments) {
    CALLS.lock();
    try {
      return function.invokeWithArguments(arguments);
    } catch (Throwable e) {
      throw new IllegalStateException("a native call failed", e);
    } finally {
      CALLS.unlock();
    }
  }

  /** A call whose arguments are bound beforehand, for work of a microsecond. */
  static Runnable bind(MethodHandle function, Object... arguments) {
    MethodHandle bound = MethodHandles.insertArguments(function, 0, arguments);
    return () -> {
      CALLS.lock();
      try {
        bound.invokeExact();
      } catch (Throwable e) {
        throw new IllegalStateException("a native call failed", e);
      } finally {
        CALLS.unlock();
      }
    };
  }

  /** Zeroed doubles, aligned and on huge pages where Linux gives them, as our own are. */
  static MemorySegment doubles(Arena arena, long count) {
    return allocate(arena, count * Double.BYTES);
  }

  /** The same for floats. */
  static MemorySegment floats(Arena arena, long count) {
    return allocate(arena, count * Float.BYTES);
  }

  private static MemorySegment allocate(Arena arena, long bytes) {
    if (!System.getProperty("os.name", "").equals("Linux")) {
      return arena.allocate(bytes, HUGE_PAGE);
    }
    // An arena would touch the pages, and so fix their size, before the advice.
    long rounded = Math.ceilDiv(bytes, HUGE_PAGE) * HUGE_PAGE;
    MethodHandle allocate =
        function(LIBC, "aligned_alloc", FunctionDescriptor.of(ADDRESS, JAVA_LONG, JAVA_LONG));
    MethodHandle advise =
        function(LIBC, "madvise", FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT));
    MethodHandle free = function(LIBC, "free", FunctionDescriptor.ofVoid(ADDRESS));
    MemorySegment start = (MemorySegment) call(allocate, HUGE_PAGE, rounded);
    if (start.address() == 0) {
      throw new OutOfMemoryError("no room for " + bytes + " bytes of a peer's data");
    }
    call(advise, start, rounded, MADV_HUGEPAGE);
    return start.reinterpret(bytes, arena, address -> call(free, address)).fill((byte) 0);
  }

  /** A copy of some numbers in such memory. */
  static MemorySegment copyOf(Arena arena, MemorySegment source) {
    return allocate(arena, source.byteSize()).copyFrom(source);
  }

  /** Sets or, with null, removes a variable for libraries that this process loads later. */
  static void setEnvironment(String name, @Nullable String value) {
    if (LIBC.find("setenv").isEmpty()) {
      return;
    }
    try (Arena arena = Arena.ofConfined()) {
      if (value == null) {
        call(
            function(LIBC, "unsetenv", FunctionDescriptor.of(JAVA_INT, ADDRESS)),
            arena.allocateFrom(name));
      } else {
        MethodHandle set =
            function(LIBC, "setenv", FunctionDescriptor.of(JAVA_INT, ADDRESS, ADDRESS, JAVA_INT));
        call(set, arena.allocateFrom(name), arena.allocateFrom(value), 1);
      }
    }
  }
}
