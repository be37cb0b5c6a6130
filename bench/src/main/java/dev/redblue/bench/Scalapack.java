package dev.redblue.bench;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.redblue.runtime.support.Cluster;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** ScaLAPACK's {@code pdgemm} for Open MPI, on OpenBLAS and one row of processes. */
final class Scalapack {
  static final String INSTALL = "apt install libscalapack-openmpi2.2";
  private static final int BLOCK = 256;

  private Scalapack() {}

  /** A row-major matrix is the column-major transpose, so processes hold blocks of our rows. */
  static Optional<ClusterPeer> product(
      Cluster cluster, int threads, int n, List<MemorySegment> operands, Arena arena) {
    Optional<String> blas = OpenBlas.interpose(threads);
    Optional<SymbolLookup> found =
        blas.flatMap(
            _ -> Native.library(List.of("libscalapack-openmpi.so.2.2", "libscalapack.so")));
    if (found.isEmpty()) {
      return Optional.empty();
    }
    SymbolLookup library = found.get();
    MemorySegment context = arena.allocate(JAVA_INT);
    Native.call(
        Native.function(
            library, "Cblacs_get", FunctionDescriptor.ofVoid(JAVA_INT, JAVA_INT, ADDRESS)),
        0,
        0,
        context);
    Native.call(
        Native.function(
            library,
            "Cblacs_gridinit",
            FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, JAVA_INT, JAVA_INT)),
        context,
        arena.allocateFrom("Row"),
        1,
        cluster.processes());
    int[] rows =
        IntStream.range(0, n)
            .filter(row -> row / BLOCK % cluster.processes() == cluster.process())
            .toArray();
    UnaryOperator<MemorySegment> ownRows =
        whole -> {
          long bytes = (long) n * Double.BYTES;
          MemorySegment own = Native.doubles(arena, Math.max(1, (long) rows.length * n));
          for (int i = 0; i < rows.length; i++) {
            MemorySegment.copy(whole, rows[i] * bytes, own, i * bytes, bytes);
          }
          return own;
        };
    MemorySegment c = Native.doubles(arena, Math.max(1, (long) rows.length * n));
    MemorySegment layout =
        arena.allocateFrom(JAVA_INT, 1, context.get(JAVA_INT, 0), n, n, BLOCK, BLOCK, 0, 0, n);
    MemorySegment plain = arena.allocateFrom("N");
    MemorySegment size = arena.allocateFrom(JAVA_INT, n);
    MemorySegment first = arena.allocateFrom(JAVA_INT, 1);
    List<Object> arguments =
        new ArrayList<>(
            List.of(plain, plain, size, size, size, arena.allocateFrom(JAVA_DOUBLE, 1)));
    for (MemorySegment operand : operands.reversed()) {
      arguments.addAll(List.of(ownRows.apply(operand), first, first, layout));
    }
    arguments.addAll(List.of(arena.allocateFrom(JAVA_DOUBLE, 0), c, first, first, layout));
    MemoryLayout[] pointers =
        Collections.nCopies(arguments.size(), ADDRESS).toArray(MemoryLayout[]::new);
    return Optional.of(
        new ClusterPeer(
            "pdgemm on " + blas.orElseThrow(),
            Native.bind(
                Native.function(library, "pdgemm_", FunctionDescriptor.ofVoid(pointers)),
                arguments.toArray()),
            ours -> ClusterPeer.difference(c, ownRows.apply(ours))));
  }
}
