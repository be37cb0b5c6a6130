package dev.redblue.kernels.internal.stencil;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import dev.redblue.kernels.internal.Tiling;
import dev.redblue.kernels.internal.TilingRequest;
import dev.redblue.kernels.internal.Verdict;
import dev.redblue.kernels.internal.Workload;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Steps of Jacobi's iteration on a grid: each inner element becomes the mean of its four neighbours
 * at the step before, and the outermost rows and columns keep their values.
 */
public record StencilWorkload(int rows, int columns, int steps) implements Workload {
  /** The least tile that, with ragged sides made equal, has room for a halo on both sides. */
  private static final int SMALLEST_TILE = 3;

  private static final int LARGEST_TILE = 8192;
  private static final int[] TILES = {512, 256, 128, 64, 32, 16, 8};

  /** Smaller tiles hold too little work to be cut for the sake of more shades. */
  private static final int SMALLEST_SHARED_TILE = 64;

  /** The deepest halo is this fraction of a tile, which adds two fifths to the work. */
  private static final int TILE_TO_DEPTH = 8;

  /** A tile streams through the cache, so it and its inputs may take several. */
  private static final int CACHES = 8;

  /** Larger graphs take long to plan, and are offered only where nothing else is. */
  private static final long MANY_TILES = 1 << 10;

  private static final long MOST_TILES = 1 << 21;

  /** Refuses an empty grid and a negative number of steps. */
  public StencilWorkload {
    if (rows < 1 || columns < 1) {
      throw new InputException(
          "a stencil needs at least one row and one column, not " + rows + " x " + columns);
    }
    if (steps < 0) {
      throw new InputException("a stencil cannot take " + steps + " steps");
    }
  }

  @Override
  public String describe() {
    return "%d Jacobi step%s on a grid of %d x %d"
        .formatted(steps, steps == 1 ? "" : "s", rows, columns);
  }

  @Override
  public double flops() {
    return 4.0 * Math.max(0, rows - 2) * Math.max(0, columns - 2) * steps;
  }

  @Override
  public List<Long> operandLengths() {
    return List.of(resultLength());
  }

  @Override
  public long resultLength() {
    return (long) rows * columns;
  }

  @Override
  public void randomize(long seed, List<MemorySegment> operands) {
    SplittableRandom random = new SplittableRandom(seed);
    MemorySegment grid = operands.getFirst();
    for (long i = 0; i < resultLength(); i++) {
      grid.setAtIndex(JAVA_DOUBLE_UNALIGNED, i, random.nextDouble());
    }
  }

  @Override
  public List<Tiling> tilings(TilingRequest request) {
    int[] tiles = request.tile().isPresent() ? new int[] {namedTile(request)} : TILES;
    int smallest = tiles[tiles.length - 1];
    long least = bytes(smallest, 1);
    long roomy = Math.max(bytes(smallest, depths(smallest)[0]), CACHES * request.cacheBytes());
    long allowed = request.fastMemory().orElse(roomy);
    if (allowed < least) {
      throw new InputException(
          "a fast memory of %d bytes is too small for %s: the least that works is %d"
              .formatted(allowed, describe(), least));
    }
    int tile =
        IntStream.of(tiles)
            .filter(size -> bytes(size, depths(size)[0]) <= allowed)
            .filter(size -> tiles(size) >= request.shades() || size <= SMALLEST_SHARED_TILE)
            .findFirst()
            .orElse(smallest);
    List<Tiling> tilings = new ArrayList<>();
    for (int depth : depths(tile)) {
      long nodes = tiles(tile) * Math.ceilDiv(steps, depth);
      long bytes = bytes(tile, depth);
      if (bytes <= allowed && nodes <= (tilings.isEmpty() ? MOST_TILES : MANY_TILES)) {
        long memory = request.fastMemory().orElse(Math.max(bytes, request.cacheBytes()));
        tilings.add(new StencilTiling(this, tile, depth, memory));
      }
    }
    if (tilings.isEmpty()) {
      throw new InputException(
          "%s would take more than %d tiles: allow larger ones, or take fewer steps at a time"
              .formatted(describe(), MOST_TILES));
    }
    return tilings;
  }

  @Override
  public Verdict verify(List<MemorySegment> operands, MemorySegment result) {
    return StencilCheck.verdict(this, operands.getFirst(), result);
  }

  private static int namedTile(TilingRequest request) {
    int tile = request.tile().orElseThrow();
    if (tile < SMALLEST_TILE || tile > LARGEST_TILE) {
      throw new InputException(
          "a stencil's tile must be from %d to %d, not %d"
              .formatted(SMALLEST_TILE, LARGEST_TILE, tile));
    }
    return tile;
  }

  /** A deep halo, half of it and none to recompute, each the least for its number of rounds. */
  private int[] depths(int tile) {
    int room = Math.min(Span.deepest(rows, tile), Span.deepest(columns, tile));
    int atLeastOne = Math.max(1, steps);
    int deep = Math.min(Math.min(tile, TILES[0]) / TILE_TO_DEPTH, Math.min(room / 2, steps));
    return IntStream.of(deep, deep / 2, 1)
        .map(depth -> Math.max(1, depth))
        .map(depth -> Math.ceilDiv(atLeastOne, Math.ceilDiv(atLeastOne, depth)))
        .distinct()
        .toArray();
  }

  private long tiles(int tile) {
    return (long) Math.ceilDiv(rows, tile) * Math.ceilDiv(columns, tile);
  }

  /** Fast memory that suffices: a tile with its halo, the result, both in parts, and the ring. */
  private long bytes(int tile, int depth) {
    int height = Math.ceilDiv(rows, Math.ceilDiv(rows, tile));
    int width = Math.ceilDiv(columns, Math.ceilDiv(columns, tile));
    int readHeight = Math.min(rows, height + 2 * depth);
    int readWidth = Math.min(columns, width + 2 * depth);
    long values = (long) readHeight * readWidth + (long) height * width;
    long rounding = (5 * 5 + 3 * 3) * Sweep.STEP;
    return (values + rounding + TileKernel.scratch(readWidth, depth)) * Double.BYTES;
  }
}
