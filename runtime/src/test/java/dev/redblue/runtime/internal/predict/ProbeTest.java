package dev.redblue.runtime.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.runtime.RunException;
import dev.redblue.runtime.internal.compile.Opcode;
import dev.redblue.runtime.internal.exec.Cancellation;
import dev.redblue.runtime.internal.exec.WorkerPool;
import dev.redblue.runtime.internal.os.Topology;
import dev.redblue.runtime.internal.store.SharedMemory;
import dev.redblue.runtime.internal.store.SlowMemory;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ProbeTest {
  /** A store whose saves cancel the calibration, and then hang. */
  private record Stuck(
      Cancellation cancellation, CompletableFuture<Void> goOn, CompletableFuture<Void> freed)
      implements SlowMemory, SlowMemory.Port {
    @Override
    public Port port() {
      return this;
    }

    @Override
    public void save(long place, double[] source, int offset, int length) {
      cancellation.cancel();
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
    Stuck stuck =
        new Stuck(new Cancellation(null), new CompletableFuture<>(), new CompletableFuture<>());
    try (WorkerPool pool = new WorkerPool(Topology.detect(), false);
        SharedMemory store = new SharedMemory(stuck)) {
      Probe probe = new MoveProbe("stuck", store, Opcode.SAVE, 1, 8, 1, 8);
      assertThatThrownBy(() -> new Sampler(pool, stuck.cancellation).time(probe))
          .isInstanceOf(RunException.class);
    }

    assertThat(stuck.freed).isNotDone();
    stuck.goOn.complete(null);
    stuck.freed.join();
  }
}
