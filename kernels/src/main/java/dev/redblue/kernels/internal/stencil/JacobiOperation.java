package dev.redblue.kernels.internal.stencil;

import dev.redblue.array.ElementType;
import dev.redblue.array.Operation;
import dev.redblue.array.RowMajor;
import dev.redblue.array.Tiler;
import dev.redblue.array.Window;
import dev.redblue.scheduler.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Steps of Jacobi's iteration, in doubles, by overlapped tiling: a tile with a halo takes as many
 * steps as the halo is deep before it trades borders with its neighbours.
 */
public record JacobiOperation(int rows, int columns, int steps) implements Operation {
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

  /** Refuses a negative number of steps. */
  public JacobiOperation {
    if (steps < 0) {
      throw new InputException("a stencil cannot take " + steps + " steps");
    }
  }

  @Override
  public String name() {
    return "jacobi" + steps;
  }

  @Override
  public void lay(Tiler tiler) {
    int[] tiles = tiler.tileSize().isPresent() ? new int[] {namedTile(tiler)} : TILES;
    int smallest = tiles[tiles.length - 1];
    long roomy = Math.max(bytes(smallest, depths(smallest)[0]), CACHES * tiler.cacheBytes());
    long allowed = tiler.memoryBound().orElse(roomy);
    if (allowed < bytes(smallest, 1)) {
      throw tiler.tooLittleMemory(bytes(smallest, 1));
    }
    int tile =
        IntStream.of(tiles)
            .filter(size -> bytes(size, depths(size)[0]) <= allowed)
            .filter(size -> tiles(size) >= tiler.shades() || size <= SMALLEST_SHARED_TILE)
            .findFirst()
            .orElse(smallest);
    List<Integer> depths = new ArrayList<>();
    for (int depth : depths(tile)) {
      long nodes = tiles(tile) * Math.ceilDiv(steps, depth);
      if (bytes(tile, depth) <= allowed && nodes <= (depths.isEmpty() ? MOST_TILES : MANY_TILES)) {
        depths.add(depth);
      }
    }
    if (depths.isEmpty()) {
      if (tiler.tileSize().isEmpty()
          && tile < TILES[0]
          && tiler.memoryBound().isPresent()
          && bytes(2 * tile, depths(2 * tile)[0]) > allowed) {
        throw tiler.tooLittleMemory(bytes(2 * tile, depths(2 * tile)[0]));
      }
      throw new InputException(
          "%d Jacobi steps on a grid of %d x %d would take more than %d tiles: allow larger ones, or take fewer steps at a time"
              .formatted(steps, rows, columns, MOST_TILES));
    }
    tiler.reportTileSize(tile);
    lay(tiler, tile, tiler.choose(depths));
  }

  private void lay(Tiler tiler, int tile, int depth) {
    List<Span> downs = Span.along(rows, tile, depth);
    List<Span> acrosses = Span.along(columns, tile, depth);
    int[][] parts = null;
    int rounds = Math.max(1, Math.ceilDiv(steps, depth));
    for (int round = 0, done = 0; round < rounds; round++) {
      int now = (steps - done) / (rounds - round);
      done += now;
      int[][] next = new int[count(downs)][count(acrosses)];
      for (Span down : downs) {
        for (Span across : acrosses) {
          int[] inputs = new int[down.parts() * across.parts()];
          for (int input = 0; input < inputs.length; input++) {
            int i = input / across.parts();
            int j = input % across.parts();
            inputs[input] =
                parts == null
                    ? tiler.read(0, window(down, i, across, j), layout(down, i, across, j))
                    : parts[down.firstPart() + i][across.firstPart() + j];
          }
          TileKernel kernel = new TileKernel(down, across, now);
          tiler.task(round);
          String name = " step" + done + "[" + down.ownStart() + "," + across.ownStart() + "]";
          int node = tiler.node(name, kernel.length(), kernel.work(), kernel, inputs);
          for (int i = down.firstOwn(); i < down.endOwn(); i++) {
            for (int j = across.firstOwn(); j < across.endOwn(); j++) {
              RowMajor layout = layout(down, i, across, j);
              if (round < rounds - 1) {
                next[down.firstPart() + i][across.firstPart() + j] =
                    tiler.slice(node, kernel.offset(i, j), layout.length());
              } else {
                tiler.write(node, kernel.offset(i, j), window(down, i, across, j), layout);
              }
            }
          }
        }
      }
      parts = next;
    }
  }

  private static Window window(Span down, int i, Span across, int j) {
    return Window.of(down.cuts()[i], across.cuts()[j], down.size(i), across.size(j));
  }

  private static RowMajor layout(Span down, int i, Span across, int j) {
    return new RowMajor(ElementType.FLOAT64, down.size(i), across.size(j));
  }

  private static int count(List<Span> spans) {
    return spans.getLast().firstPart() + spans.getLast().parts();
  }

  private static int namedTile(Tiler tiler) {
    int tile = tiler.tileSize().orElseThrow();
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
