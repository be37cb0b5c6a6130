package dev.redblue.bench;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.redblue.cli.Units;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.util.List;
import java.util.Optional;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.jspecify.annotations.Nullable;

/** The peer for dense linear algebra: the build that Maven fetched, or else the system's. */
@SuppressWarnings("restricted")
final class OpenBlas {
  static final String NAME = "OpenBLAS";

  private static final int ROW_MAJOR = 101;
  private static final int NO_TRANSPOSE = 111;

  private final SymbolLookup library;
  private final MethodHandle dgemm;
  private final MethodHandle dpotrf;

  private OpenBlas(SymbolLookup library) {
    this.library = library;
    FunctionDescriptor product =
        FunctionDescriptor.ofVoid(JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT)
            .appendArgumentLayouts(JAVA_DOUBLE, ADDRESS, JAVA_INT, ADDRESS, JAVA_INT)
            .appendArgumentLayouts(JAVA_DOUBLE, ADDRESS, JAVA_INT);
    dgemm = Native.function(library, "cblas_dgemm", product);
    dpotrf =
        Native.function(
            library,
            "dpotrf_",
            FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, ADDRESS, ADDRESS, ADDRESS));
  }

  /**
   * Loads it, once in a process, and tells the match which it is or that it is missing.
   *
   * @param core the kernel to force, or null for the best that the CPU can run
   */
  static Optional<OpenBlas> load(Match match, @Nullable String core) {
    // Settings inherited from the user's shell could only hold it back.
    Native.setEnvironment("OPENBLAS_CORETYPE", core);
    Native.setEnvironment("OPENBLAS_L2_SIZE", null);
    Native.setEnvironment("OPENBLAS_NUM_THREADS", Integer.toString(Match.THREADS));
    Optional<OpenBlas> loaded = find().map(OpenBlas::new);
    loaded.ifPresentOrElse(
        blas -> match.note(blas.describe()),
        () ->
            match.missing(
                NAME, "apt install libopenblas0, dnf install openblas or brew install openblas"));
    return loaded;
  }

  private static Optional<SymbolLookup> find() {
    try {
      Loader.load(openblas_nolapack.class);
    } catch (LinkageError e) {
      // No build came with us for this platform, which leaves the system's.
    }
    return Native.library(
        List.of(
            "libopenblas.so.0",
            System.mapLibraryName("openblas"),
            "/opt/homebrew/opt/openblas/lib/libopenblas.dylib"));
  }

  /** C = A B, all row-major. */
  void multiply(int n, MemorySegment a, MemorySegment b, MemorySegment c) {
    Native.call(dgemm, ROW_MAJOR, NO_TRANSPOSE, NO_TRANSPOSE, n, n, n, 1.0, a, n, b, n, 0.0, c, n);
  }

  /** Factors one triangle, 'L' or 'U', of a column-major matrix in place. */
  void factor(char triangle, int n, MemorySegment a) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment size = arena.allocateFrom(JAVA_INT, n);
      MemorySegment status = arena.allocate(JAVA_INT);
      Native.call(dpotrf, arena.allocateFrom(JAVA_BYTE, (byte) triangle), size, a, size, status);
      if (status.get(JAVA_INT, 0) != 0) {
        throw new IllegalStateException("dpotrf returned " + status.get(JAVA_INT, 0));
      }
    }
  }

  private String describe() {
    Object threads =
        Native.call(
            Native.function(library, "openblas_get_num_threads", FunctionDescriptor.of(JAVA_INT)));
    String version = text("openblas_get_config").replaceFirst("^(\\S+ \\S+).*", "$1");
    return version
        + ", "
        + text("openblas_get_corename")
        + " kernel, "
        + Units.count((int) threads, "thread");
  }

  private String text(String function) {
    Object start = Native.call(Native.function(library, function, FunctionDescriptor.of(ADDRESS)));
    return ((MemorySegment) start).reinterpret(Long.MAX_VALUE).getString(0);
  }
}
