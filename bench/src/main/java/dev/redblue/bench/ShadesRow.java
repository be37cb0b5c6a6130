package dev.redblue.bench;

import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.PlanOptions;
import java.util.List;

/** The product on two shades and on one, each with the plan that suits it. */
final class ShadesRow implements Row {
  private static final String TWO = "two shades";
  private static final String ONE = "one shade";

  @Override
  public String name() {
    return "shades";
  }

  @Override
  public String title() {
    return "matrix product on two shades beside one";
  }

  @Override
  public List<Case> cases() {
    return Match.THREADS < 2 ? List.of() : List.of(Case.of(2048));
  }

  @Override
  public List<String> contenders() {
    return List.of(TWO, ONE);
  }

  @Override
  public List<Target> targets() {
    return List.of(Target.of(TWO, ONE, 1.8));
  }

  @Override
  public void enter(Match match, int n) {
    Planned two =
        Planned.of(match, Workloads.product(n, n, n), PlanOptions.defaults().withShades(2));
    Planned one =
        Planned.of(match, Workloads.product(n, n, n), PlanOptions.defaults().withShades(1));
    Match.requireAgreement("two shades and one", two.result(), one.result(), 1e-12);
    two.enterInSlowMemory(TWO);
    one.enterInSlowMemory(ONE);
  }
}
