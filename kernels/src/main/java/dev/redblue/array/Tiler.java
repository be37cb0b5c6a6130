package dev.redblue.array;

import dev.redblue.runtime.RawKernel;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * What an {@link Operation} lays its tiles with, for the length of one call. Nodes are numbers that
 * mean something only to this tiler.
 *
 * <p>Nodes come in <em>tasks</em>, which run in order on one shade, and tasks in <em>stages</em>.
 * Tasks of one stage that read each other share a shade; the others may run side by side.
 */
public interface Tiler {
  /** The number of shades. Make at least as many tasks where the work allows it. */
  int shades();

  /** The bytes of a core's private cache, as a guide to the size of tiles. */
  long cacheBytes();

  /** The bytes in which each node must fit with its inputs and scratch, if there is a bound. */
  OptionalLong memoryBound();

  /** The tile size, if the user named one. */
  OptionalInt tileSize();

  /**
   * Whether slow memory is a disk. Tiles that are neighbours along an array's rows should then be
   * read, and written, at about the same time.
   */
  boolean isOnDisk();

  /**
   * One of some settings, the likeliest first. The planner tries each, and predicts their times.
   */
  <T> T choose(List<T> settings);

  /** Says which tile size was taken, for reports. */
  void reportTileSize(int size);

  /** Asks for so much fast memory where the user set no bound, to keep values across stages. */
  void reserve(long bytes);

  /**
   * The exception to throw if no tiling fits the {@link #memoryBound}, but one fits so many bytes.
   */
  RuntimeException tooLittleMemory(long leastBytes);

  /**
   * The windows in which an operand is computed, and which cost least to read. There are none for
   * an operand that is as cheap in any window, such as an input.
   */
  List<Window> windows(int operand);

  /**
   * A grid of rectangles that cover an operand exactly once, fit the memory and cost little to
   * read. All have their lanes along one axis, which need not be axis 1.
   */
  List<Window> rectangles(int operand);

  /** Whether a later operation needs the result's lines along an axis whole. */
  boolean isReadInLines(int axis);

  /** Whether the result only goes to the caller, so that its windows suit no one else. */
  boolean isOnlyOutput();

  /** A node that holds a window of an operand, in a layout. */
  int read(int operand, Window window, Layout layout);

  /** A node that holds values which never change. They must stay as they are. */
  int constant(String name, double[] values);

  /** Starts a task in a stage. Stages count from 0, and read only earlier ones and themselves. */
  void task(int stage);

  /**
   * Starts a task on a given shade. Every task of its stage must name one, and that stage then runs
   * as it is, after the one before it and fused with nothing.
   */
  void task(int stage, int shade);

  /**
   * Adds a node to the task.
   *
   * @param length the doubles in its value
   * @param work roughly its floating-point operations
   */
  int node(String name, int length, long work, RawKernel kernel, int... inputs);

  /** Adds a node that is a part of another, and follows it at once. That seldom takes a copy. */
  int slice(int whole, int from, int length);

  /** Says that a node holds a tile of the result. The tiles must cover the result exactly once. */
  default void write(int node, Window window, Layout layout) {
    write(node, 0, window, layout);
  }

  /** The same for a tile that starts at an offset within the node's value. */
  void write(int node, int offset, Window window, Layout layout);

  /** Says that a rectangle of the result is all zeros. It takes no memory. */
  void writeZeros(Window window);
}
