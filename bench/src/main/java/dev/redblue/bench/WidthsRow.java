package dev.redblue.bench;

import dev.redblue.kernels.support.VectorPath;
import dev.redblue.kernels.support.Workloads;
import java.util.ArrayList;
import java.util.List;

/** The product at each vector width that this CPU has, and on scalar kernels. */
final class WidthsRow implements Row {
  static final boolean X86 = System.getProperty("os.arch", "").matches("amd64|x86_64");

  private static final int SIZE = 1024;

  @Override
  public String name() {
    return "widths";
  }

  @Override
  public String title() {
    return "matrix product at narrower vector widths";
  }

  @Override
  public List<Case> cases() {
    List<Case> cases = new ArrayList<>();
    for (int bits = VectorPath.CHOSEN.bits() / 2; bits >= 128; bits /= 2) {
      cases.add(under("-Dredblue.vector.bits=" + bits));
    }
    if (X86) {
      cases.add(under("-XX:UseAVX=1"));
    }
    cases.add(under("-Dredblue.vector.bits=0"));
    return cases;
  }

  private static Case under(String flag) {
    return new Case("n = " + SIZE + ", " + flag, SIZE, List.of(flag));
  }

  @Override
  public List<String> contenders() {
    return List.of(Planned.IN_SLOW_MEMORY);
  }

  @Override
  public List<Target> targets() {
    return List.of();
  }

  @Override
  public void enter(Match match, int n) {
    Planned.of(match, Workloads.product(n, n, n)).enter();
  }
}
