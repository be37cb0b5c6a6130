package dev.redblue.kernels.internal.trisolve;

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
import java.util.function.Supplier;

/**
 * Solves L X = B by forward substitution. The matrix belongs to the workload; the one operand is B,
 * with a row for each of the matrix's and a column for each right-hand side.
 */
public record TrisolveWorkload(LowerTriangle matrix, int rightHandSides) implements Workload {
  private static final int LINE = 8;
  private static final int WIDEST_PANEL = 16;
  private static final int LARGEST_TILE = 1 << 20;

  /** The doubles of coefficients in one update, at most: they are read once, from a warm cache. */
  private static final int MOST_COEFFICIENTS = 1 << 15;

  /** Without a limit from the user, the solution stays in fast memory up to this many caches. */
  private static final int CACHES = 64;

  /** Refuses fewer than one right-hand side. */
  public TrisolveWorkload {
    if (rightHandSides < 1) {
      throw new InputException("a solve needs at least one right-hand side, not " + rightHandSides);
    }
  }

  @Override
  public String describe() {
    return "triangular solve of %d rows and %d entries for %d right-hand side%s"
        .formatted(matrix.size(), matrix.entries(), rightHandSides, rightHandSides == 1 ? "" : "s");
  }

  @Override
  public double flops() {
    return (2.0 * matrix.entries() - matrix.size()) * rightHandSides;
  }

  @Override
  public List<Long> operandLengths() {
    return List.of(resultLength());
  }

  @Override
  public long resultLength() {
    return (long) matrix.size() * rightHandSides;
  }

  @Override
  public void randomize(long seed, List<MemorySegment> operands) {
    SplittableRandom random = new SplittableRandom(seed);
    MemorySegment sides = operands.getFirst();
    for (long i = 0; i < resultLength(); i++) {
      sides.setAtIndex(JAVA_DOUBLE_UNALIGNED, i, random.nextDouble(-1, 1));
    }
  }

  @Override
  public List<Tiling> tilings(TilingRequest request) {
    int width = panelWidth(request.shades());
    int tile = tile(request, width);
    long block = blockLength(tile, width);
    long solution = (long) matrix.size() * width * Double.BYTES;
    long roomy = Math.min(solution, CACHES * request.cacheBytes()) + request.cacheBytes();
    long bytes = request.fastMemory().orElse(Math.max(roomy, 2 * leastBytes(block)));
    if (bytes < leastBytes(block)) {
      throw new InputException(
          "a fast memory of %d bytes is too small for the %s: the least that works is %d"
              .formatted(bytes, describe(), leastBytes(block)));
    }
    long spare = (bytes - leastBytes(block)) / Double.BYTES;
    int coefficients = LINE + (int) Math.min(MOST_COEFFICIENTS, spare / 4) / LINE * LINE;
    // A source takes at least a line, and a double of scratch.
    long sources = block + (spare - (coefficients - LINE)) / (LINE + 1) / LINE * LINE * LINE;
    Update.Room room = new Update.Room(coefficients, sources, width);

    List<Supplier<RowBlocks>> groupings = new ArrayList<>();
    groupings.add(() -> RowBlocks.consecutive(matrix, tile));
    int[] levels = RowBlocks.levels(matrix);
    int shadesForPanel = Math.ceilDiv(request.shades(), Math.ceilDiv(rightHandSides, width));
    if (shadesForPanel > 1 && RowBlocks.hasWideLevel(matrix, levels, shadesForPanel)) {
      groupings.add(() -> RowBlocks.byLevel(matrix, levels, tile, shadesForPanel));
    }
    return groupings.stream()
        .<Tiling>map(grouping -> new TrisolveTiling(this, tile, room, bytes, grouping))
        .toList();
  }

  @Override
  public Verdict verify(List<MemorySegment> operands, MemorySegment result) {
    return new TrisolveCheck(matrix, rightHandSides, operands.getFirst(), result).verdict();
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
  private int tile(TilingRequest request, int width) {
    long bytes = Math.min(request.cacheBytes(), request.fastMemory().orElse(Long.MAX_VALUE));
    int fitting = Math.clamp(bytes / 16 / Double.BYTES / width, 1, LARGEST_TILE);
    int tile = request.tile().orElse(fitting);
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
