package dev.redblue.bench;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.redblue.cli.Units;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemoryLayout;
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
  private static final int COLUMN_MAJOR = 102;
  private static final int NO_TRANSPOSE = 111;
  private static final int TRANSPOSE = 112;
  private static final int UPPER = 121;
  private static final int LOWER = 122;
  private static final int NON_UNIT = 131;

  /** Idle threads sleep after 2 to the power of this many cycles, which is some microseconds. */
  private static final String BRIEF_SPIN = "16";

  /** The same for some milliseconds, which outlasts any serial part of a call. */
  private static final String SHORT_SPIN = "24";

  private final SymbolLookup library;
  private final MethodHandle dgemm;
  private final MethodHandle sgemm;
  private final MethodHandle dsyrk;
  private final MethodHandle dgemv;
  private final MethodHandle dtrsv;
  private final MethodHandle dpotrf;

  private OpenBlas(SymbolLookup library) {
    this.library = library;
    dgemm = procedure("cblas_dgemm", "iiiiiidpipidpi");
    sgemm = procedure("cblas_sgemm", "iiiiiifpipifpi");
    dsyrk = procedure("cblas_dsyrk", "iiiiidpidpi");
    dgemv = procedure("cblas_dgemv", "iiiidpipidpi");
    dtrsv = procedure("cblas_dtrsv", "iiiiipipi");
    dpotrf = procedure("dpotrf_", "ppppp");
  }

  /** Each letter is a parameter: an int, a float, a double or a pointer. */
  private MethodHandle procedure(String name, String parameters) {
    List<MemoryLayout> kinds = List.of(JAVA_INT, JAVA_FLOAT, JAVA_DOUBLE, ADDRESS);
    MemoryLayout[] layouts =
        parameters.chars().mapToObj(c -> kinds.get("ifdp".indexOf(c))).toArray(MemoryLayout[]::new);
    return Native.function(library, name, FunctionDescriptor.ofVoid(layouts));
  }

  /**
   * Loads it, once in a process, and tells the match which it is or that it is missing.
   *
   * @param core the kernel to force, or null for the best that the CPU can run
   */
  static Optional<OpenBlas> load(Match match, @Nullable String core) {
    return load(match, core, null);
  }

  private static Optional<OpenBlas> load(
      Match match, @Nullable String core, @Nullable String spin) {
    // Settings inherited from the user's shell could only hold it back.
    Native.setEnvironment("OPENBLAS_CORETYPE", core);
    Native.setEnvironment("OPENBLAS_L2_SIZE", null);
    Native.setEnvironment("OPENBLAS_THREAD_TIMEOUT", spin);
    Native.setEnvironment("OPENBLAS_NUM_THREADS", Integer.toString(Match.THREADS));
    Optional<OpenBlas> loaded = find().map(OpenBlas::new);
    loaded.ifPresentOrElse(
        blas -> match.note(blas.describe()),
        () ->
            match.missing(
                NAME, "apt install libopenblas0, dnf install openblas or brew install openblas"));
    return loaded;
  }

  /**
   * Loads it for a peer with threaded loops between its calls. By default its threads spin for a
   * tenth of a second after a call, and would take a core from those loops.
   */
  static Optional<OpenBlas> loadBesideLoops(Match match) {
    return load(match, null, BRIEF_SPIN);
  }

  /** Loads it for turns that follow each other within tens of milliseconds. */
  static Optional<OpenBlas> loadForShortTurns(Match match) {
    return load(match, null, SHORT_SPIN);
  }

  /** Loads it in place of the BLAS of libraries that are loaded later, and says which it is. */
  static Optional<String> interpose(int threads) {
    Native.setEnvironment("OPENBLAS_NUM_THREADS", Integer.toString(threads));
    return find()
        .filter(_ -> Native.exportToAll("libopenblas.so.0"))
        .map(OpenBlas::new)
        .map(OpenBlas::describe);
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

  /** C = alpha A B + beta C in floats, all row-major, where B may be given transposed. */
  void multiplyFloats(
      int rows,
      int depth,
      int columns,
      float alpha,
      MemorySegment a,
      MemorySegment b,
      boolean transposesB,
      float beta,
      MemorySegment c) {
    int form = transposesB ? TRANSPOSE : NO_TRANSPOSE;
    int stride = transposesB ? depth : columns;
    Native.call(
        sgemm,
        ROW_MAJOR,
        NO_TRANSPOSE,
        form,
        rows,
        columns,
        depth,
        alpha,
        a,
        depth,
        b,
        stride,
        beta,
        c,
        columns);
  }

  /** C = A B, all row-major, by gemv where an operand is a vector and else by gemm. */
  Runnable product(
      boolean single,
      int rows,
      int depth,
      int columns,
      MemorySegment a,
      MemorySegment b,
      MemorySegment c) {
    Object one = single ? (Object) 1f : (Object) 1.0;
    Object zero = single ? (Object) 0f : (Object) 0.0;
    MethodHandle gemv = single ? procedure("cblas_sgemv", "iiiifpipifpi") : dgemv;
    if (columns == 1) {
      return Native.bind(
          gemv, ROW_MAJOR, NO_TRANSPOSE, rows, depth, one, a, depth, b, 1, zero, c, 1);
    } else if (rows == 1) {
      return Native.bind(
          gemv, ROW_MAJOR, TRANSPOSE, depth, columns, one, b, columns, a, 1, zero, c, 1);
    }
    return Native.bind(
        single ? sgemm : dgemm,
        ROW_MAJOR,
        NO_TRANSPOSE,
        NO_TRANSPOSE,
        rows,
        columns,
        depth,
        one,
        a,
        depth,
        b,
        columns,
        zero,
        c,
        columns);
  }

  /** One triangle, 'L' or 'U', of C = A A^T, for a column-major A of n x depth. */
  void multiplyByTranspose(char triangle, int n, int depth, MemorySegment a, MemorySegment c) {
    Native.call(dsyrk, COLUMN_MAJOR, side(triangle), NO_TRANSPOSE, n, depth, 1.0, a, n, 0.0, c, n);
  }

  /** y = A x, for a column-major A of n x depth. */
  void multiplyByVector(int n, int depth, MemorySegment a, MemorySegment x, MemorySegment y) {
    Native.call(dgemv, COLUMN_MAJOR, NO_TRANSPOSE, n, depth, 1.0, a, n, x, 1, 0.0, y, 1);
  }

  /** Solves for one vector in place, with what {@link #factor} left. */
  void solveFactored(char triangle, int n, MemorySegment a, MemorySegment x) {
    int first = triangle == 'L' ? NO_TRANSPOSE : TRANSPOSE;
    int second = triangle == 'L' ? TRANSPOSE : NO_TRANSPOSE;
    Native.call(dtrsv, COLUMN_MAJOR, side(triangle), first, NON_UNIT, n, a, n, x, 1);
    Native.call(dtrsv, COLUMN_MAJOR, side(triangle), second, NON_UNIT, n, a, n, x, 1);
  }

  private static int side(char triangle) {
    return triangle == 'L' ? LOWER : UPPER;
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
