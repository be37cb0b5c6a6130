package dev.redblue.bench;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayPlan;
import dev.redblue.array.ArrayProgram;
import dev.redblue.array.ArrayView;
import dev.redblue.array.ElementType;
import dev.redblue.array.Shape;
import dev.redblue.kernels.Cholesky;
import dev.redblue.kernels.Product;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.RedBlue;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.SplittableRandom;

/** The sweep's products and factorisations, from Java arrays to Java arrays. */
final class DenseCases {
  static final String PLAN = "a plan and a new array";

  private DenseCases() {}

  static SweepCase product(ElementType type, int rows, int depth, int columns) {
    return new SweepCase(
        rows + " x " + depth + " x " + columns,
        2.0 * rows * depth * columns,
        (runtime, match) -> enterProduct(runtime, match, type, rows, depth, columns));
  }

  private static void enterProduct(
      RedBlue runtime, Match match, ElementType type, int rows, int depth, int columns) {
    Values a = Values.random(1, 1, type, rows, depth);
    Values b = Values.random(2, 1, type, depth, columns);
    Values c = Values.zeros(type, Shape.of(rows, columns));
    ArrayProgram program = new ArrayProgram();
    Array product =
        program.input("a", type, rows, depth).matmul(program.input("b", type, depth, columns));
    ArrayPlan plan = match.own(program.plan(runtime, product));
    ArrayView[] arguments = {a.view(), b.view(), c.view()};
    plan.run(arguments);
    match.add(SweepCase.OURS, () -> plan.run(arguments));
    OpenBlas.loadForShortTurns(match)
        .ifPresent(
            blas -> {
              Arena arena = match.own(Arena.ofShared());
              MemorySegment left = Native.copyOf(arena, a.segment());
              MemorySegment right = Native.copyOf(arena, b.segment());
              MemorySegment theirs = Native.copyOf(arena, c.segment()).fill((byte) 0);
              Runnable peer =
                  blas.product(type.isSingle(), rows, depth, columns, left, right, theirs);
              peer.run();
              c.requireAgreement("RedBlue and OpenBLAS", theirs);
              match.add(OpenBlas.NAME, peer);
            });
  }

  static SweepCase cholesky(int n) {
    return new SweepCase(
        n + " x " + n,
        Workloads.cholesky(n).flops(),
        (runtime, match) -> {
          double[] a = new double[n * n];
          double[] l = new double[n * n];
          Workloads.cholesky(n).randomize(1, List.of(MemorySegment.ofArray(a)));
          Cholesky plan = match.own(Cholesky.plan(runtime, n));
          plan.run(a, l);
          match.add(SweepCase.OURS, () -> plan.run(a, l));
          OpenBlas.loadForShortTurns(match)
              .ifPresent(
                  blas ->
                      CholeskyRow.enterPeers(
                          match, blas, n, MemorySegment.ofArray(a), MemorySegment.ofArray(l)));
        });
  }

  /** The one-call form beside what it is meant to cost. */
  static SweepCase oneCall(int n) {
    return new SweepCase(
        n + " x " + n + " x " + n,
        2.0 * n * n * n,
        (runtime, match) -> {
          double[] a = new SplittableRandom(1).doubles((long) n * n, -1, 1).toArray();
          double[] b = new SplittableRandom(2).doubles((long) n * n, -1, 1).toArray();
          Product plan = match.own(Product.plan(runtime, n, n, n));
          double[] c = new double[n * n];
          plan.run(a, b, c);
          MemorySegment once = MemorySegment.ofArray(Product.multiply(a, b, n, n, n));
          Match.requireAgreement("a call and a plan", once, MemorySegment.ofArray(c), 1e-12);
          match.add(SweepCase.OURS, () -> Product.multiply(a, b, n, n, n));
          match.add(PLAN, () -> plan.run(a, b, new double[n * n]));
        });
  }
}
