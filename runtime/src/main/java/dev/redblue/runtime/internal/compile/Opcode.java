package dev.redblue.runtime.internal.compile;

/**
 * The instructions of a shade's program: an opcode, then its operands, all ints. Offsets and
 * lengths count doubles; offsets start at the scratch.
 */
public final class Opcode {
  /** Node, the number of arguments, the output's offset, then each argument's. */
  public static final int COMPUTE = 0;

  /** From, to, length: within fast memory, and the ranges may overlap. */
  public static final int COPY = 1;

  /** Node, offset. */
  public static final int SAVE = 2;

  /** Node, offset. */
  public static final int LOAD = 3;

  /** Parcel, offset. */
  public static final int SEND = 4;

  /** Parcel, offset. */
  public static final int RECEIVE = 5;

  /** Mark: publish it, and await it from every shade. */
  public static final int BARRIER = 6;

  /** Mark. */
  public static final int PUBLISH = 7;

  /** Shade, mark. */
  public static final int AWAIT = 8;

  /** Superstep, phase: books the time since the last such instruction. */
  public static final int CLOCK = 9;

  private Opcode() {}

  /** The length of the instruction that starts at an index. */
  public static int length(int[] code, int at) {
    return switch (code[at]) {
      case COMPUTE -> 4 + code[at + 2];
      case COPY -> 4;
      case BARRIER, PUBLISH -> 2;
      default -> 3;
    };
  }
}
