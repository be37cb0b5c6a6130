package dev.redblue.bench;

import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.Sync;
import dev.redblue.runtime.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.IntFunction;

/** A workload's planned graph beside the same graph and kernels on futures. */
record FuturesRow(String name, String title, List<Case> cases, IntFunction<Workload> workload)
    implements Row {
  private static final String RELAXED = "RedBlue, relaxed";

  static FuturesRow product() {
    return new FuturesRow(
        "matmul-futures",
        "the product's graph beside CompletableFuture on a ForkJoinPool",
        List.of(Case.of(2048)),
        n -> Workloads.product(n, n, n));
  }

  static FuturesRow cholesky() {
    return new FuturesRow(
        "cholesky-futures",
        "Cholesky's graph beside CompletableFuture on a ForkJoinPool",
        List.of(Case.of(4096)),
        Workloads::cholesky);
  }

  @Override
  public List<String> contenders() {
    return List.of(Planned.IN_SLOW_MEMORY, RELAXED, FutureGraph.NAME);
  }

  @Override
  public List<Target> targets() {
    return List.of(
        Target.of(Planned.IN_SLOW_MEMORY, FutureGraph.NAME, 1.1),
        Target.of(RELAXED, FutureGraph.NAME, 1.1));
  }

  @Override
  public void enter(Match match, int n) {
    Planned ours = Planned.of(match, workload.apply(n)).enter();
    PlanOptions relaxed = PlanOptions.defaults().withSync(Sync.RELAXED);
    Planned.of(match, workload.apply(n), relaxed).enterInSlowMemory(RELAXED);
    FutureGraph futures = match.own(new FutureGraph(ours.plan().taskGraph()));
    Transfer feed = ours.feed();
    MemorySegment theirs = MemorySegment.ofArray(new double[n * n]);
    futures.load(feed);
    futures.run();
    futures.read(ours.drain(theirs));
    Match.requireAgreement("RedBlue and the futures", ours.result(), theirs, 0);
    match.add(FutureGraph.NAME, () -> futures.restore(feed), futures::run);
  }
}
