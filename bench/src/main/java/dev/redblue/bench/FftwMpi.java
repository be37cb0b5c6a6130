package dev.redblue.bench;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.redblue.runtime.support.Cluster;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** FFTW's transform for Open MPI, with a measured plan and one thread in each process. */
final class FftwMpi {
  static final String INSTALL = "apt install libfftw3-mpi-dev";
  private static final int FORWARD = -1;
  private static final int MEASURE = 0;
  private static final int COMPLEX_BYTES = 16;

  private FftwMpi() {}

  /** Each process holds a run of the signal, and gets one of the spectrum in its natural order. */
  static Optional<ClusterPeer> transform(
      Cluster cluster, int n, MemorySegment signal, Arena arena) {
    Optional<SymbolLookup> found = Native.library(List.of("libfftw3_mpi.so.3"));
    Optional<MemorySegment> world = found.flatMap(library -> library.find("ompi_mpi_comm_world"));
    if (world.isEmpty()) {
      return Optional.empty();
    }
    SymbolLookup library = found.orElseThrow();
    Native.call(Native.function(library, "fftw_mpi_init", FunctionDescriptor.ofVoid()));
    MemorySegment wisdom = arena.allocateFrom(Fftw.wisdomFile() + "-mpi" + cluster.process());
    FunctionDescriptor onFile = FunctionDescriptor.of(JAVA_INT, ADDRESS);
    Native.call(Native.function(library, "fftw_import_wisdom_from_filename", onFile), wisdom);
    // The length and the start of its input, and of its output.
    MemorySegment[] parts =
        Stream.generate(() -> arena.allocate(JAVA_LONG)).limit(4).toArray(MemorySegment[]::new);
    FunctionDescriptor sizing =
        FunctionDescriptor.of(
            JAVA_LONG, JAVA_LONG, ADDRESS, JAVA_INT, JAVA_INT, ADDRESS, ADDRESS, ADDRESS, ADDRESS);
    long room =
        (long)
            Native.call(
                Native.function(library, "fftw_mpi_local_size_1d", sizing),
                (long) n,
                world.get(),
                FORWARD,
                MEASURE,
                parts[0],
                parts[1],
                parts[2],
                parts[3]);
    long[] bytes =
        Arrays.stream(parts).mapToLong(part -> part.get(JAVA_LONG, 0) * COMPLEX_BYTES).toArray();
    MemorySegment in = Native.doubles(arena, 2 * room);
    MemorySegment out = Native.doubles(arena, 2 * room);
    FunctionDescriptor planning =
        FunctionDescriptor.of(ADDRESS, JAVA_LONG, ADDRESS, ADDRESS, ADDRESS, JAVA_INT, JAVA_INT);
    Object plan =
        Native.call(
            Native.function(library, "fftw_mpi_plan_dft_1d", planning),
            (long) n,
            in,
            out,
            world.get(),
            FORWARD,
            MEASURE);
    if (plan.equals(MemorySegment.NULL)) {
      throw new IllegalStateException("FFTW made no plan for " + n + " points");
    }
    Native.call(Native.function(library, "fftw_export_wisdom_to_filename", onFile), wisdom);
    in.copyFrom(signal.asSlice(bytes[1], bytes[0]));
    return Optional.of(
        new ClusterPeer(
            "FFTW's MPI transform",
            Native.bind(
                Native.function(library, "fftw_execute", FunctionDescriptor.ofVoid(ADDRESS)), plan),
            ours ->
                ClusterPeer.difference(
                    out.asSlice(0, bytes[2]), ours.asSlice(bytes[3], bytes[2]))));
  }
}
