package dev.redblue.bench;

import dev.redblue.kernels.support.Workloads;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Square products beside OpenBLAS's dgemm.
 *
 * @param core the kernel that OpenBLAS must use, or null for its best
 */
record ProductRow(
    String name, String title, List<Case> cases, List<Target> targets, @Nullable String core)
    implements Row {
  static ProductRow widest() {
    return new ProductRow(
        "matmul",
        "matrix product beside OpenBLAS dgemm",
        Stream.of(1024, 2048, 3000, 4096).map(Case::of).toList(),
        List.of(Target.of(Planned.END_TO_END, OpenBlas.NAME, 1.1)),
        null);
  }

  static ProductRow avx2() {
    return new ProductRow(
        "avx2",
        "matrix product under -XX:UseAVX=2 beside OpenBLAS's Haswell kernel",
        WidthsRow.X86 ? List.of(new Case("n = 2048", 2048, List.of("-XX:UseAVX=2"))) : List.of(),
        List.of(Target.of(Planned.END_TO_END, OpenBlas.NAME, 0.95)),
        "Haswell");
  }

  @Override
  public List<String> contenders() {
    return List.of(Planned.IN_SLOW_MEMORY, Planned.END_TO_END, OpenBlas.NAME);
  }

  @Override
  public void enter(Match match, int n) {
    Planned ours = Planned.of(match, Workloads.product(n, n, n)).enter();
    OpenBlas.load(match, core)
        .ifPresent(
            blas -> {
              Arena arena = match.own(Arena.ofShared());
              MemorySegment a = Native.copyOf(arena, ours.operands().get(0));
              MemorySegment b = Native.copyOf(arena, ours.operands().get(1));
              MemorySegment c = Native.doubles(arena, (long) n * n);
              blas.multiply(n, a, b, c);
              Match.requireAgreement("RedBlue and OpenBLAS", ours.result(), c, 1e-12);
              match.add(OpenBlas.NAME, () -> blas.multiply(n, a, b, c));
            });
  }
}
