package dev.redblue.mpi.internal;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.redblue.scheduler.InputException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Collections;
import java.util.Optional;

/**
 * One of the two binary interfaces of MPI. Open MPI's handles are the addresses of symbols, and
 * MPICH's are ints; here both are longs.
 */
@SuppressWarnings("restricted")
record MpiLibrary(SymbolLookup symbols, boolean isOpenMpi) {
  private static final long MPICH_WORLD = 0x44000000;
  private static final long MPICH_DOUBLE = 0x4c00080b;
  private static final long MPICH_NO_STATUS = 1;

  static MpiLibrary load(Launch launch) {
    // UCX would take the signals that the JVM lives on.
    setEnvironment("UCX_ERROR_SIGNALS", "");
    setEnvironment("UCX_DEBUG_SIGNO", "0");
    for (String name : launch.libraries()) {
      try {
        SymbolLookup symbols = SymbolLookup.libraryLookup(name, Arena.global());
        if (symbols.find("MPI_Iallgather").isPresent()) {
          return new MpiLibrary(symbols, symbols.find("ompi_mpi_comm_world").isPresent());
        }
      } catch (IllegalArgumentException _) {
        // It may go by the next name.
      }
    }
    throw new InputException(
        ("a cluster needs Open MPI or MPICH, but no library %s was found: 'apt install"
                + " openmpi-bin', 'dnf install openmpi' or 'module load openmpi'; or set %s to its"
                + " file")
            .formatted(String.join(" or ", launch.libraries()), Launch.LIBRARY));
  }

  private static void setEnvironment(String name, String value) {
    Linker linker = Linker.nativeLinker();
    Optional<MemorySegment> function = linker.defaultLookup().find("setenv");
    try (Arena arena = Arena.ofConfined()) {
      if (function.isPresent()) {
        linker
            .downcallHandle(function.get(), FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, JAVA_INT))
            .invokeExact(arena.allocateFrom(name), arena.allocateFrom(value), 1);
      }
    } catch (Throwable e) {
      throw new IllegalStateException("cannot set " + name, e);
    }
  }

  long world() {
    return isOpenMpi ? symbols.findOrThrow("ompi_mpi_comm_world").address() : MPICH_WORLD;
  }

  long doubleType() {
    return isOpenMpi ? symbols.findOrThrow("ompi_mpi_double").address() : MPICH_DOUBLE;
  }

  long noStatus() {
    return isOpenMpi ? 0 : MPICH_NO_STATUS;
  }

  /** A function whose parameters are, letter by letter, an int, a pointer or a handle. */
  Call function(String name, String parameters) {
    MemoryLayout[] layouts =
        parameters
            .chars()
            .mapToObj(kind -> kind == 'p' || (kind == 'h' && isOpenMpi) ? JAVA_LONG : JAVA_INT)
            .toArray(MemoryLayout[]::new);
    MethodHandle exact =
        Linker.nativeLinker()
            .downcallHandle(symbols.findOrThrow(name), FunctionDescriptor.of(JAVA_INT, layouts));
    MethodType longs =
        MethodType.methodType(int.class, Collections.nCopies(layouts.length, long.class));
    return new Call(
        name,
        MethodHandles.explicitCastArguments(exact, longs).asSpreader(long[].class, layouts.length));
  }

  /** A function of MPI, with all arguments as longs. */
  record Call(String name, MethodHandle handle) {
    void with(long... arguments) {
      int status;
      try {
        status = (int) handle.invokeExact(arguments);
      } catch (Throwable e) {
        throw new IllegalStateException("cannot call " + name, e);
      }
      if (status != 0) {
        throw new IllegalStateException(name + " failed with error " + status);
      }
    }
  }
}
