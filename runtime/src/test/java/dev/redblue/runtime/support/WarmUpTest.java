package dev.redblue.runtime.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.runtime.internal.os.JitActivity;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** The policy, on scripted rounds of one second each. */
class WarmUpTest {
  @Test
  void itEndsAtTheFirstRoundThatIsNoFaster() {
    assertThat(rounds(60, 0, false, 9, 5, 3, 2.9, 1)).isEqualTo(4);
  }

  @Test
  void steadyTimesDoNotCountWhileTheJitIsBusy() {
    assertThat(rounds(60, 3, false, 5, 5, 5, 1, 1, 1)).isEqualTo(5);
  }

  @Test
  void aSlowRoundIsNotTakenAgain() {
    assertThat(rounds(60, 0, false, 1, 2, 1, 1)).isEqualTo(2);
  }

  @Test
  void patienceEndsAnyRoundButTheFirst() {
    assertThat(rounds(3, 99, false, 1, 1, 1, 1, 1)).isEqualTo(4);
    assertThat(rounds(0, 99, false, 1, 1, 1)).isEqualTo(2);
  }

  @Test
  void knownCodeNeedsOneQuietRound() {
    assertThat(rounds(60, 0, true, 1, 1)).isEqualTo(1);
    assertThat(rounds(60, 1, true, 1, 1, 1)).isEqualTo(2);
  }

  private static int rounds(int patience, int busyRounds, boolean known, double... times) {
    AtomicInteger done = new AtomicInteger();
    JitActivity jit =
        new JitActivity() {
          @Override
          public void mark() {}

          @Override
          public boolean wasBusy() {
            return done.get() <= busyRounds;
          }
        };
    WarmUp warmUp =
        new WarmUp(jit, () -> done.get() * 1_000_000_000L, Duration.ofSeconds(patience));
    if (known) {
      warmUp.skipBaseline();
    }
    warmUp.settle(() -> times[done.getAndIncrement()]);
    return done.get();
  }
}
