package dev.redblue.runtime.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.runtime.RunException;
import dev.redblue.runtime.internal.compile.Op;
import dev.redblue.runtime.internal.exec.Crew;
import dev.redblue.runtime.internal.exec.Stop;
import dev.redblue.runtime.internal.os.Topology;
import dev.redblue.runtime.internal.store.SharedMemory;
import dev.redblue.runtime.internal.store.SlowMemory;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ProbeTest {
  /** A store whose saves cancel the calibration, and then hang. */
  private record Stuck(Stop stop, CompletableFuture<Void> goOn, CompletableFuture<Void> freed)
      implements SlowMemory, SlowMemory.Port {
    @Override
    public Port port() {
      return this;
    }

    @Override
    public void save(long place, double[] source, int offset, int length) {
      stop.cancel();
      goOn.join();
    }

    @Override
    public void load(long place, double[] target, int offset, int length) {}

    @Override
    public void release() {}

    @Override
    public void close() {
      freed.complete(null);
    }
  }

  @Test
  @Timeout(30)
  void storeOutlivesAWorkerThatIsLeftBehind() {
    Stuck stuck = new Stuck(new Stop(null), new CompletableFuture<>(), new CompletableFuture<>());
    try (Crew crew = new Crew(Topology.detect(), false);
        SharedMemory store = new SharedMemory(stuck)) {
      Probe probe = new MoveProbe("stuck", store, Op.SAVE, 1, 8, 1, 8);
      assertThatThrownBy(() -> new Sampler(crew, stuck.stop).time(probe))
          .isInstanceOf(RunException.class);
    }

    assertThat(stuck.freed).isNotDone();
    stuck.goOn.complete(null);
    stuck.freed.join();
  }
}
