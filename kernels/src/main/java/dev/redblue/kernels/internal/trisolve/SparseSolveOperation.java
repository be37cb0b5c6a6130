package dev.redblue.kernels.internal.trisolve;

import dev.redblue.array.ElementType;
import dev.redblue.array.Operation;
import dev.redblue.array.RowMajor;
import dev.redblue.array.Tiler;
import dev.redblue.array.Window;
import dev.redblue.scheduler.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Solves L X = B for a sparse L by forward substitution, in doubles, in blocks of rows and panels
 * of right-hand sides. Panels are independent and share the coefficients, which are constants of
 * the graph, so that they count against fast memory too.
 */
public record SparseSolveOperation(LowerTriangle matrix, int rightHandSides) implements Operation {
  private static final int LINE = 8;
  private static final int WIDEST_PANEL = 16;
  private static final int LARGEST_TILE = 1 << 20;

  /** The doubles of coefficients in one update, at most: they are read once, from a warm cache. */
  private static final int MOST_COEFFICIENTS = 1 << 15;

  /** Without a limit from the user, the solution stays in fast memory up to this many caches. */
  private static final int CACHES = 64;

  @Override
  public String name() {
    return "solve_sparse";
  }

  @Override
  public void lay(Tiler tiler) {
    int width = panelWidth(tiler.shades());
    int tile = tile(tiler, width);
    long block = blockLength(tile, width);
    long solution = (long) matrix.size() * width * Double.BYTES;
    long roomy = Math.min(solution, CACHES * tiler.cacheBytes()) + tiler.cacheBytes();
    long bytes = tiler.memoryBound().orElse(Math.max(roomy, 2 * leastBytes(block)));
    if (bytes < leastBytes(block)) {
      throw tiler.tooLittleMemory(leastBytes(block));
    }
    long spare = (bytes - leastBytes(block)) / Double.BYTES;
    int coefficients = LINE + (int) Math.min(MOST_COEFFICIENTS, spare / 4) / LINE * LINE;
    // A source takes at least a line, and a double of scratch.
    long sources = block + (spare - (coefficients - LINE)) / (LINE + 1) / LINE * LINE * LINE;
    List<Supplier<RowBlocks>> groupings = new ArrayList<>();
    groupings.add(() -> RowBlocks.consecutive(matrix, tile));
    int[] levels = RowBlocks.levels(matrix);
    int shadesForPanel = Math.ceilDiv(tiler.shades(), Math.ceilDiv(rightHandSides, width));
    // Blocks of scattered rows are cheap only from and to the user's arrays.
    boolean mayScatter = tiler.windows(0).isEmpty() && tiler.isOnlyOutput();
    if (mayScatter
        && shadesForPanel > 1
        && RowBlocks.hasWideLevel(matrix, levels, shadesForPanel)) {
      groupings.add(() -> RowBlocks.byLevel(matrix, levels, tile, shadesForPanel));
    }
    tiler.reportTileSize(tile);
    tiler.reserve(bytes);
    lay(tiler, tiler.choose(groupings).get(), new Update.Room(coefficients, sources, width));
  }

  private void lay(Tiler tiler, RowBlocks blocks, Update.Room room) {
    Update.Cutter cutter = new Update.Cutter(matrix, blocks, room);
    Update[][] updates = new Update[blocks.count()][];
    int[][] coefficients = new int[blocks.count()][];
    int[] stages = new int[blocks.count()];
    for (int block = 0; block < blocks.count(); block++) {
      updates[block] = cutter.cut(block).toArray(Update[]::new);
      coefficients[block] = new int[updates[block].length];
      for (int i = 0; i < updates[block].length; i++) {
        coefficients[block][i] =
            tiler.constant("L[" + block + "]." + i, updates[block][i].coefficients());
        for (int source : updates[block][i].sources()) {
          stages[block] = Math.max(stages[block], stages[source] + 1);
        }
      }
    }
    for (int first = 0; first < rightHandSides; first += room.width()) {
      int[] solved = new int[blocks.count()];
      for (int block = 0; block < solved.length; block++) {
        int[] rows =
            Arrays.copyOfRange(blocks.order, blocks.starts[block], blocks.starts[block + 1]);
        Window window = Window.ofRows(rows, first, Math.min(room.width(), rightHandSides - first));
        RowMajor layout = new RowMajor(ElementType.FLOAT64, rows.length, room.width());
        tiler.task(stages[block]);
        solved[block] = tiler.read(0, window, layout);
        for (int i = 0; i < updates[block].length; i++) {
          int[] sources = updates[block][i].sources();
          int[] inputs = new int[sources.length + 2];
          inputs[0] = solved[block];
          for (int source = 0; source < sources.length; source++) {
            inputs[source + 1] = solved[sources[source]];
          }
          inputs[inputs.length - 1] = coefficients[block][i];
          SubstitutionKernel kernel = new SubstitutionKernel(updates[block][i], room.width());
          solved[block] =
              tiler.node(
                  "[" + block + "," + first + "]." + i,
                  layout.length(),
                  kernel.work(),
                  kernel,
                  inputs);
        }
        tiler.write(solved[block], window, layout);
      }
    }
  }

  /** A few right-hand sides stay scalar; more are padded to whole vectors. */
  private int panelWidth(int shades) {
    if (rightHandSides < 3) {
      return rightHandSides;
    }
    boolean plenty = rightHandSides > (long) shades * Substitution.STEP;
    return plenty ? WIDEST_PANEL : Substitution.STEP;
  }

  /** The rows in a block: as the user says, or a small share of the cache or the fast memory. */
  private int tile(Tiler tiler, int width) {
    long bytes = Math.min(tiler.cacheBytes(), tiler.memoryBound().orElse(Long.MAX_VALUE));
    int fitting = Math.clamp(bytes / 16 / Double.BYTES / width, 1, LARGEST_TILE);
    int tile = tiler.tileSize().orElse(fitting);
    if (tile < 1 || tile > LARGEST_TILE) {
      throw new InputException(
          "a triangular solve's tile, the rows in a block, must be from 1 to %d, not %d"
              .formatted(LARGEST_TILE, tile));
    }
    return Math.min(tile, matrix.size());
  }

  private static long blockLength(int rows, int width) {
    return Math.ceilDiv((long) rows * width, LINE) * LINE;
  }

  /** A block before and after, sources of one block's size with their scratch, and one entry. */
  private static long leastBytes(long block) {
    long scratch = Math.ceilDiv(block / LINE + 1, LINE) * LINE;
    return (3 * block + scratch + LINE) * Double.BYTES;
  }
}
