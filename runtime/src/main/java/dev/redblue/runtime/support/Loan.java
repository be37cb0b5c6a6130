package dev.redblue.runtime.support;

import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.Transfer;
import org.jspecify.annotations.Nullable;

/**
 * A value's rows where the caller keeps them. An input that only one kernel reads, or an output,
 * can be lent to that kernel, which then makes the load or the save while it computes. The value
 * keeps its room in fast memory, and its move is counted as usual.
 */
public final class Loan {
  /** Stands for the output where an input's index is asked for. */
  public static final int OUTPUT = -1;

  private static final double[] NOTHING = {};

  private Object array = NOTHING;
  private int offset;
  private int pitch;

  /** A kernel that takes loans. */
  public interface Borrower extends RawKernel {
    /**
     * Whether it always looks for a loan of that value. It may read on to the end of the cache line
     * that a row would end in, and writes only final values, and only within the rows.
     */
    boolean borrows(int input);
  }

  /** A feed or a drain that can lend. */
  public interface Lender extends Transfer {
    /** Fills in a loan if it can lend a node. The answer stays the same throughout a run. */
    boolean lend(int node, Loan loan);
  }

  /** A frame whose values may be lent. */
  public interface Source {
    /** As {@link Loan#of}. */
    @Nullable Loan loan(int input);
  }

  /** The loan of a value, for the length of a kernel's call; null if it is in fast memory. */
  public static @Nullable Loan of(Frame frame, int input) {
    return frame instanceof Source source ? source.loan(input) : null;
  }

  /** Says where the rows lie. The offset and the pitch count the array's elements. */
  public void set(Object newArray, int newOffset, int newPitch) {
    array = newArray;
    offset = newOffset;
    pitch = newPitch;
  }

  /** Lets go of the array. */
  public void clear() {
    array = NOTHING;
  }

  /** A {@code double[]} or a {@code float[]}, in which complex numbers are interleaved. */
  public Object array() {
    return array;
  }

  /** Where the first row starts. */
  public int offset() {
    return offset;
  }

  /** How far each row starts after the one before. */
  public int pitch() {
    return pitch;
  }
}
