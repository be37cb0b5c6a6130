package dev.redblue.stress;

import dev.redblue.runtime.Store;
import dev.redblue.runtime.internal.exec.Progress;
import dev.redblue.runtime.internal.store.SlowMemories;
import dev.redblue.runtime.internal.store.SlowMemory;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** A load that awaits its save's mark gets the whole value, on both slow memories. */
@JCStressTest
@Outcome(id = "true, true", expect = Expect.ACCEPTABLE, desc = "Both values came whole.")
@Outcome(expect = Expect.FORBIDDEN, desc = "A load got a stale or torn value.")
@State
public class HandOverStress {
  private static final int LENGTH = 24;

  /** More than the states that jcstress has in flight, so that no two share a place. */
  private static final int PLACES = 1 << 18;

  private static final SlowMemory ARENA = SlowMemories.create(Store.ARENA, PLACES * LENGTH);
  private static final SlowMemory CHRONICLE = SlowMemories.create(Store.CHRONICLE, PLACES * LENGTH);
  private static final AtomicLong STATES = new AtomicLong();

  private final Progress progress = new Progress(2, false);
  private final long number = STATES.incrementAndGet();
  private final long place = number % PLACES * LENGTH;

  @Actor
  public void saver() {
    save(ARENA, 1);
    save(CHRONICLE, 2);
  }

  @Actor
  public void loader(ZZ_Result result) {
    result.r1 = load(ARENA, 1);
    result.r2 = load(CHRONICLE, 2);
  }

  private void save(SlowMemory store, int mark) {
    double[] value = new double[LENGTH];
    Arrays.fill(value, (double) number);
    SlowMemory.Port port = store.port();
    port.save(place, value, 0, LENGTH);
    progress.publish(0, mark);
    port.release();
  }

  private boolean load(SlowMemory store, int mark) {
    double[] value = new double[LENGTH];
    SlowMemory.Port port = store.port();
    progress.await(1, 0, mark);
    port.load(place, value, 0, LENGTH);
    port.release();
    return Arrays.stream(value).allMatch(element -> element == (double) number);
  }
}
