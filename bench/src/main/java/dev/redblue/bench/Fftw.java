package dev.redblue.bench;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.redblue.cli.Units;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The system's FFTW, with threads and measured plans. Planning has no time limit, at which FFTW
 * would fall back on an estimate, so it takes minutes; its wisdom is kept for the next time.
 */
@SuppressWarnings("restricted")
final class Fftw {
  static final String NAME = "FFTW";

  private static final int FORWARD = -1;
  private static final int MEASURE = 0;

  private final SymbolLookup library;
  private final Path wisdom;

  private Fftw(SymbolLookup library, Path wisdom) {
    this.library = library;
    this.wisdom = wisdom;
  }

  /** Loads it, and tells the match which it is or that it is missing. */
  static Optional<Fftw> load(Match match) {
    Optional<SymbolLookup> serial = find("fftw3");
    Optional<SymbolLookup> threads = find("fftw3_threads");
    if (serial.isEmpty() || threads.isEmpty()) {
      match.missing(NAME, "apt install libfftw3-dev, dnf install fftw-devel or brew install fftw");
      return Optional.empty();
    }
    Fftw fftw = new Fftw(threads.get().or(serial.get()), wisdomFile());
    fftw.start();
    String version = fftw.library.findOrThrow("fftw_version").reinterpret(256).getString(0);
    match.note(version + ", " + Units.count(Match.THREADS, "thread") + ", measured plans");
    match.note("its wisdom is in " + fftw.wisdom + ": delete that to plan afresh");
    return Optional.of(fftw);
  }

  /** Plans a forward transform, which overwrites both arrays, and returns what runs it. */
  Runnable plan(int length, MemorySegment in, MemorySegment out) {
    return planMany(1, in, out, length);
  }

  /** The same for so many arrays of some extents, one after another. */
  Runnable planMany(int arrays, MemorySegment in, MemorySegment out, int... extents) {
    FunctionDescriptor planning =
        FunctionDescriptor.of(
            ADDRESS, JAVA_INT, ADDRESS, JAVA_INT, ADDRESS, ADDRESS, JAVA_INT, JAVA_INT, ADDRESS,
            ADDRESS, JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT);
    MethodHandle planner = Native.function(library, "fftw_plan_many_dft", planning);
    int distance = Arrays.stream(extents).reduce(1, Math::multiplyExact);
    MemorySegment dense = MemorySegment.NULL;
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment sizes = arena.allocateFrom(JAVA_INT, extents);
      return runner(
          Native.call(
              planner,
              extents.length,
              sizes,
              arrays,
              in,
              dense,
              1,
              distance,
              out,
              dense,
              1,
              distance,
              FORWARD,
              MEASURE),
          extents);
    }
  }

  /** Sets the threads of later plans. */
  void threads(int count) {
    Native.call(
        Native.function(library, "fftw_plan_with_nthreads", FunctionDescriptor.ofVoid(JAVA_INT)),
        count);
  }

  /** Plans from a real array of some extents to its half spectrum. */
  Runnable planReal(MemorySegment in, MemorySegment spectrum, int... extents) {
    return planHalf("fftw_plan_dft_r2c", in, spectrum, extents);
  }

  /** The way back, which is not scaled, and in which a run may destroy the spectrum. */
  Runnable planRealInverse(MemorySegment spectrum, MemorySegment out, int... extents) {
    return planHalf("fftw_plan_dft_c2r", spectrum, out, extents);
  }

  private Runnable planHalf(String function, MemorySegment from, MemorySegment to, int... extents) {
    FunctionDescriptor planning =
        FunctionDescriptor.of(ADDRESS, JAVA_INT, ADDRESS, ADDRESS, ADDRESS, JAVA_INT);
    MethodHandle planner = Native.function(library, function, planning);
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment sizes = arena.allocateFrom(JAVA_INT, extents);
      return runner(Native.call(planner, extents.length, sizes, from, to, MEASURE), extents);
    }
  }

  private Runnable runner(Object plan, int... extents) {
    if (plan.equals(MemorySegment.NULL)) {
      throw new IllegalStateException("FFTW made no plan for " + Arrays.toString(extents));
    }
    try {
      Files.createDirectories(wisdom.getParent());
      withWisdomFile("fftw_export_wisdom_to_filename");
    } catch (IOException e) {
      // Without a place for the wisdom, the next run merely plans again.
    }
    MethodHandle execute =
        Native.function(library, "fftw_execute", FunctionDescriptor.ofVoid(ADDRESS));
    return Native.bind(execute, plan);
  }

  private void start() {
    Object started =
        Native.call(Native.function(library, "fftw_init_threads", FunctionDescriptor.of(JAVA_INT)));
    if (started.equals(0)) {
      throw new IllegalStateException("FFTW could not start its threads");
    }
    threads(Match.THREADS);
    withWisdomFile("fftw_import_wisdom_from_filename");
  }

  /** FFTW ignores a file that is missing, damaged or from another build. */
  private void withWisdomFile(String function) {
    try (Arena arena = Arena.ofConfined()) {
      Native.call(
          Native.function(library, function, FunctionDescriptor.of(JAVA_INT, ADDRESS)),
          arena.allocateFrom(wisdom.toString()));
    }
  }

  static Path wisdomFile() {
    String cache = System.getenv("XDG_CACHE_HOME");
    Path directory =
        cache == null || cache.isEmpty()
            ? Path.of(System.getProperty("user.home"), ".cache")
            : Path.of(cache);
    return directory.resolve("redblue").resolve("fftw-wisdom").toAbsolutePath();
  }

  private static Optional<SymbolLookup> find(String library) {
    return Native.library(
        List.of(
            "lib" + library + ".so.3",
            System.mapLibraryName(library),
            "/opt/homebrew/opt/fftw/lib/lib" + library + ".dylib"));
  }
}
