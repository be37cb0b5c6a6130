package dev.redblue.stress;

import dev.redblue.runtime.internal.exec.Progress;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** A shade sees what the other wrote before a barrier, and not what it writes after the next. */
@JCStressTest
@Outcome(id = "1, 1", expect = Expect.ACCEPTABLE, desc = "Each read falls between the barriers.")
@Outcome(expect = Expect.FORBIDDEN, desc = "A read or a write crossed a barrier.")
@State
public class BarrierStress {
  private final Progress progress = new Progress(2, false);
  private final int[] written = new int[2];

  @Actor
  public void first(II_Result result) {
    result.r1 = play(0);
  }

  @Actor
  public void second(II_Result result) {
    result.r2 = play(1);
  }

  private int play(int shade) {
    written[shade] = 1;
    progress.barrier(shade, 1);
    int seen = written[1 - shade];
    progress.barrier(shade, 2);
    written[shade] = 2;
    return seen;
  }
}
