package dev.redblue.bench;

import static dev.redblue.array.ElementType.FLOAT32;

import dev.redblue.array.Array;
import dev.redblue.array.Functions;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** Softmax attention in {@code float32}: {@code softmax(q @ k.T / sqrt(width)) @ v}. */
final class Attention implements Computation {
  private final int n;
  private final int width;
  private final Values queries;
  private final Values keys;
  private final Values values;

  Attention(int n, int width) {
    this.n = n;
    this.width = width;
    queries = Values.random(1, 2, FLOAT32, n, width);
    keys = Values.random(2, 2, FLOAT32, n, width);
    values = Values.random(3, 2, FLOAT32, n, width);
  }

  static ProgramRow row() {
    return new ProgramRow(
        "attention",
        "softmax attention in float32 beside OpenBLAS sgemm",
        List.of(new Row.Case("8192 x 64", 8192, List.of())),
        Row.Target.of(Planned.END_TO_END, OpenBlas.NAME, 1.5),
        40 << 20,
        n -> new Attention(n, 64));
  }

  @Override
  public Steps steps() {
    Steps steps = new Steps();
    Array q = steps.input("q", queries);
    Array k = steps.input("k", keys);
    Array v = steps.input("v", values);
    Array products = steps.apply((a, b) -> a.matmul(b.transposed()), q, k);
    Array scores = steps.apply(a -> a.dividedBy(Math.sqrt(width)), products);
    Array greatest = steps.apply(a -> a.max(1, true), scores);
    Array powers = steps.apply(Functions::exp, steps.apply(Array::minus, scores, greatest));
    Array sums = steps.apply(a -> a.sum(1, true), powers);
    steps.apply(Array::matmul, steps.apply(Array::dividedBy, powers, sums), v);
    return steps;
  }

  @Override
  public List<Peer> peers(Match match, Arena arena) {
    return OpenBlas.loadBesideLoops(match).map(blas -> peer(blas, arena)).stream().toList();
  }

  private Peer peer(OpenBlas blas, Arena arena) {
    MemorySegment q = Native.copyOf(arena, queries.segment());
    MemorySegment k = Native.copyOf(arena, keys.segment());
    MemorySegment v = Native.copyOf(arena, values.segment());
    MemorySegment scores = Native.floats(arena, (long) n * n);
    MemorySegment out = Native.floats(arena, (long) n * width);
    float[] sums = new float[n];
    float scale = (float) (1 / Math.sqrt(width));
    Runnable run =
        () -> {
          blas.multiplyFloats(n, width, n, scale, q, k, /* transposesB= */ true, 0, scores);
          RowLoops.exponentiate(scores, n, n, sums);
          blas.multiplyFloats(n, n, width, 1, scores, v, /* transposesB= */ false, 0, out);
          // The result is far smaller than the scores, so the sums divide it instead.
          RowLoops.divide(out, n, width, sums);
        };
    return new Peer(OpenBlas.NAME, run, out);
  }
}
