package dev.redblue.stress;

import dev.redblue.runtime.internal.exec.Progress;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Mode;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.Signal;
import org.openjdk.jcstress.annotations.State;

/** A shade that is about to park at the barrier misses neither the last arrival nor an abort. */
@JCStressTest(Mode.Termination)
@Outcome(id = "TERMINATED", expect = Expect.ACCEPTABLE, desc = "The waiter went on.")
@Outcome(expect = Expect.FORBIDDEN, desc = "The wake-up was lost.")
@State
public class WakeUpStress {
  private static final long WINDOW_NANOS = 20_000;

  private final Progress progress = new Progress(2, false);
  private volatile long arrival;

  @Actor
  public void waiter() {
    arrival = System.nanoTime();
    progress.barrier(0, 1);
  }

  @Signal
  public void latecomer() {
    long delay = Progress.PATIENCE_NANOS + ThreadLocalRandom.current().nextLong(WINDOW_NANOS);
    while (arrival == 0 || System.nanoTime() - arrival < delay) {
      Thread.onSpinWait();
    }
    if (delay % 2 == 0) {
      progress.publish(1, 1);
    } else {
      progress.abort();
    }
  }
}
