package dev.redblue.kernels.internal.fft;

import dev.redblue.kernels.internal.Tiling;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.Transfer;
import dev.redblue.scheduler.Scheduler;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A transform cut into blocks of {@code tile} lines. */
final class FftTiling implements Tiling {
  private final int tile;
  private final long fastMemory;
  private final Supplier<FftGraph> builder;
  private @Nullable FftGraph built;

  FftTiling(int tile, long fastMemory, Supplier<FftGraph> builder) {
    this.tile = tile;
    this.fastMemory = fastMemory;
    this.builder = builder;
  }

  @Override
  public int tile() {
    return tile;
  }

  @Override
  public long fastMemory() {
    return fastMemory;
  }

  @Override
  public TaskGraph graph() {
    return built().graph;
  }

  @Override
  public Scheduler scheduler() {
    return built().scheduler;
  }

  @Override
  public Transfer feed(List<MemorySegment> operands) {
    return built().feed(operands.getFirst());
  }

  @Override
  public Transfer drain(MemorySegment result) {
    return built().drain(result);
  }

  private FftGraph built() {
    if (built == null) {
      built = builder.get();
    }
    return built;
  }
}
