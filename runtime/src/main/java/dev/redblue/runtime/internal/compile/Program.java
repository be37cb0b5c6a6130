package dev.redblue.runtime.internal.compile;

import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.support.Lines;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A strategy with every decision made: flat code for each shade, and a place for each value.
 *
 * @param tasks the kernels
 * @param shades each shade's code
 * @param supersteps the number of supersteps
 * @param slow the nodes' places in slow memory
 * @param bypassing the inputs and outputs that an end-to-end run need not put in slow memory
 * @param parcels the direct sends
 * @param mailboxDoubles the room for values on their way from shade to shade
 * @param startMarks for the start and each checkpoint, the progress mark of a shade that is there
 */
public record Program(
    TaskTable tasks,
    List<Shade> shades,
    int supersteps,
    AddressMap slow,
    BitSet bypassing,
    List<Parcel> parcels,
    long mailboxDoubles,
    int[] startMarks) {

  /**
   * One shade's part.
   *
   * @param code its {@linkplain Opcode instructions}
   * @param stretches where the code starts, resumes after each checkpoint, and ends. What follows
   *     the end saves the outputs that the strategy leaves in fast memory, once every shade is
   *     there.
   * @param lines the fast memory that it uses
   */
  public record Shade(int[] code, int[] stretches, int lines) {
    /** That fast memory in bytes. */
    public long bytes() {
      return (long) lines * Lines.BYTES;
    }
  }

  /**
   * A value sent directly: its number, node and receiver, and its place and length in the mailbox.
   */
  public record Parcel(int id, int node, int receiver, long place, int length) {}

  /** The inputs or the outputs that pass through slow memory even in a run from end to end. */
  public int[] staged(boolean inputs) {
    return IntStream.range(0, tasks.userNodes())
        .filter(node -> inputs ? tasks.isInput(node) : tasks.isOutput(node))
        .filter(node -> !tasks.residence().keeps(node) && !bypassing.get(node))
        .toArray();
  }

  /** The same, in which fewer inputs and outputs pass slow memory by. */
  public Program withBypassing(BitSet fewer) {
    return new Program(tasks, shades, supersteps, slow, fewer, parcels, mailboxDoubles, startMarks);
  }

  /** The number of stretches, between which checkpoints stand. */
  public int stretches() {
    return startMarks.length;
  }

  /** The fast memory of all shades, in bytes. */
  public long allFastBytes() {
    return shades.stream().mapToLong(Shade::bytes).sum();
  }

  /** The most fast memory that a shade uses, in bytes. */
  public long fastBytes() {
    return shades.stream().mapToLong(Shade::bytes).max().orElse(0);
  }

  /** The memory outside the shades, in bytes. */
  public long slowBytes() {
    return (slow.doubles() + mailboxDoubles) * Double.BYTES;
  }
}
