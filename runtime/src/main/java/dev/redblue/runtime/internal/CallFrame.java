package dev.redblue.runtime.internal;

import dev.redblue.runtime.Frame;
import dev.redblue.runtime.Kernel;
import dev.redblue.runtime.support.Loan;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One worker's frame, aimed at one compute instruction after another so that no call allocates.
 * Only that worker may use it.
 */
public final class CallFrame implements Frame, Loan.Source {
  private static final int[] NO_ARGUMENTS = {};

  private final double[] memory;
  private final int[] lengths;
  private final Kernel.Inputs checkedInputs = new CheckedInputs();
  private final Kernel.Output checkedOutput = new CheckedOutput();
  private @Nullable Lending lending;
  private int base;
  private int node;
  private int[] offsets = NO_ARGUMENTS;
  private int first;
  private int[] arguments = NO_ARGUMENTS;
  private int output;
  private int outputLength;

  /** A frame on a worker's fast memory, for nodes of the given lengths. */
  public CallFrame(double[] memory, int[] lengths) {
    this.memory = memory;
    this.lengths = lengths;
  }

  /** A frame with the values of one that a user made. */
  static CallFrame like(Frame other) {
    int[] lengths = new int[other.inputs() + 1];
    int[] offsets = new int[lengths.length];
    Arrays.setAll(lengths, i -> i == 0 ? other.outputLength() : other.inputLength(i - 1));
    Arrays.setAll(offsets, i -> i == 0 ? other.output() : other.input(i - 1));
    CallFrame frame = new CallFrame(other.memory(), lengths);
    frame.aim(0, IntStream.range(1, lengths.length).toArray(), offsets, 0);
    return frame;
  }

  /** Says where the scratch starts, which is also what all offsets count from. */
  public void rebase(int newBase) {
    base = newBase;
  }

  /** Lets kernels borrow from now on. */
  public void lendFrom(Lending source) {
    lending = source;
  }

  @Override
  public @Nullable Loan loan(int input) {
    return lending == null
        ? null
        : lending.of(input == Loan.OUTPUT ? node : arguments[input], input);
  }

  /** Aims at a node whose output's offset stands at {@code code[at]}, and its inputs' after it. */
  public void aim(int target, int[] nodeArguments, int[] code, int at) {
    node = target;
    arguments = nodeArguments;
    offsets = code;
    first = at + 1;
    output = base + code[at];
    outputLength = lengths[node];
  }

  /** Calls a kernel on views of this frame, and empties them afterwards. */
  public void callChecked(Kernel kernel) {
    Arrays.fill(memory, output, output + outputLength, 0);
    try {
      kernel.compute(checkedInputs, checkedOutput);
    } finally {
      arguments = NO_ARGUMENTS;
      outputLength = 0;
    }
  }

  @Override
  public double[] memory() {
    return memory;
  }

  @Override
  public int inputs() {
    return arguments.length;
  }

  @Override
  public int input(int index) {
    return base + offsets[first + Objects.checkIndex(index, arguments.length)];
  }

  @Override
  public int inputLength(int index) {
    return lengths[arguments[index]];
  }

  @Override
  public int output() {
    return output;
  }

  @Override
  public int outputLength() {
    return outputLength;
  }

  @Override
  public int scratch() {
    return base;
  }

  private final class CheckedInputs implements Kernel.Inputs {
    @Override
    public int count() {
      return inputs();
    }

    @Override
    public int length(int input) {
      return inputLength(input);
    }

    @Override
    public double get(int input, int index) {
      return memory[input(input) + Objects.checkIndex(index, inputLength(input))];
    }
  }

  private final class CheckedOutput implements Kernel.Output {
    @Override
    public int length() {
      return outputLength;
    }

    @Override
    public double get(int index) {
      return memory[output + Objects.checkIndex(index, outputLength)];
    }

    @Override
    public void set(int index, double value) {
      memory[output + Objects.checkIndex(index, outputLength)] = value;
    }
  }
}
