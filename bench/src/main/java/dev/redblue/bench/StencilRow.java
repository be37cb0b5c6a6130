package dev.redblue.bench;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.redblue.kernels.support.Workloads;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** The stencil, tiled in time, beside a sweep over the whole grid for each step. */
final class StencilRow implements Row {
  private static final int STEPS = 64;
  private static final String TWO_GRIDS = "sweep on two grids";
  private static final String IN_PLACE = "sweep in place";

  @Override
  public String name() {
    return "stencil";
  }

  @Override
  public String title() {
    return STEPS + " Jacobi steps beside a vectorised sweep on threads";
  }

  @Override
  public List<Case> cases() {
    return List.of(Case.of(4096));
  }

  @Override
  public List<String> contenders() {
    return List.of(Planned.IN_SLOW_MEMORY, Planned.END_TO_END, TWO_GRIDS, IN_PLACE);
  }

  @Override
  public List<Target> targets() {
    List<String> sweeps = List.of(TWO_GRIDS, IN_PLACE);
    return List.of(new Target(Planned.END_TO_END, sweeps, 2));
  }

  @Override
  public boolean countsAllocation() {
    return true;
  }

  @Override
  public void enter(Match match, int n) {
    Planned ours = Planned.of(match, Workloads.stencil(n, n, STEPS)).enter();
    ThreadedSweep sweep = match.own(new ThreadedSweep(n, STEPS));
    double[] grid = ours.operands().getFirst().toArray(JAVA_DOUBLE);
    for (String name : List.of(TWO_GRIDS, IN_PLACE)) {
      Runnable run = name.equals(IN_PLACE) ? sweep::runInPlace : sweep::runOnTwoGrids;
      sweep.load(grid);
      run.run();
      MemorySegment theirs = MemorySegment.ofArray(sweep.result());
      Match.requireAgreement("RedBlue and the " + name, ours.result(), theirs, 0);
      match.add(name, run);
    }
  }
}
