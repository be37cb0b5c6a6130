package dev.redblue.kernels.internal.elementwise;

import dev.redblue.array.RowMajor;
import dev.redblue.kernels.internal.layout.Copier;
import dev.redblue.kernels.internal.layout.Floats;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;
import java.util.Arrays;

/**
 * Applies a formula to a tile. An operand that differs by lane has the output's pitch; any other is
 * a single row, with an element for each of the output's rows or just one.
 */
public final class ElementwiseKernel implements RawKernel {
  /** Short calls are compiled sooner than one long loop, and only once. */
  private static final int RUN = 1024;

  /** The operations that take as long as one instruction does for a double. */
  private static final int FLOPS_PER_COST = 2;

  private final Signature signature;
  private final Signature.Operand[] operands;
  private final Loop loop;
  private final String family;
  private final boolean vector;
  private final RowMajor layout;
  private final int lanes;
  private final int updates;

  /** A kernel that leaves its inputs alone. */
  public ElementwiseKernel(Signature signature, RowMajor layout, int lanes) {
    this(signature, signature.loop(), signature.family(), layout, lanes, -1);
  }

  private ElementwiseKernel(
      Signature signature, Loop loop, String family, RowMajor layout, int lanes, int updates) {
    this.signature = signature;
    this.loop = loop;
    vector = signature.isVector();
    this.family = family;
    this.layout = layout;
    this.lanes = lanes;
    this.updates = updates;
    operands = signature.operands().toArray(Signature.Operand[]::new);
  }

  /** The same kernel for another tile. */
  public ElementwiseKernel on(RowMajor other, int otherLanes) {
    return new ElementwiseKernel(signature, loop, family, other, otherLanes, updates);
  }

  /** Whether an input has the output's layout, so that the output can take its place. */
  public boolean canUpdate(int input) {
    Signature.Operand operand = operands[input];
    return operand.byLane()
        && (operand.byRow() || layout.rows() == 1)
        && operand.complex() == layout.type().isComplex();
  }

  /** The same kernel, writing over an input. */
  public ElementwiseKernel updating(int input) {
    return new ElementwiseKernel(signature, loop, family, layout, lanes, input);
  }

  /** Its time, in the operations that a product would do meanwhile. */
  public long work() {
    int cost = signature.formula().cost() * (vector ? 1 : 8) + 4;
    return (long) FLOPS_PER_COST * cost * layout.length() / layout.type().parts();
  }

  @Override
  public void compute(Frame frame) {
    // Padding is computed too where that saves calls, but a user's function must not see it.
    boolean flat = lanes == layout.pitch() || vector;
    for (Signature.Operand operand : operands) {
      flat &= operand.byRow() == operand.byLane();
    }
    int rows = flat ? 1 : layout.rows();
    int count = layout.length() / layout.type().parts() / rows;
    int perDouble = layout.type().isSingle() ? 2 : 1;
    int elements = flat ? count * perDouble : lanes;
    for (int row = 0; row < rows; row++) {
      spreadUniforms(frame, row);
      for (int from = 0; from * perDouble < elements; from += RUN) {
        loop.run(
            frame.memory(),
            Math.min(RUN * perDouble, elements - from * perDouble),
            frame.output() + (row * count + from) * layout.type().parts(),
            offset(frame, 0, row * count, from),
            offset(frame, 1, row * count, from),
            offset(frame, 2, row * count, from),
            offset(frame, 3, row * count, from),
            offset(frame, 4, row * count, from),
            offset(frame, 5, row * count, from));
      }
    }
  }

  private int offset(Frame frame, int input, int rowStart, int from) {
    if (input >= operands.length) {
      return 0;
    }
    Signature.Operand operand = operands[input];
    return operand.byLane()
        ? frame.input(input) + ((operand.byRow() ? rowStart : 0) + from) * operand.parts()
        : frame.scratch() + 2 * input;
  }

  /** Puts each part of a row's uniform operands in a double of the scratch, ready to broadcast. */
  private void spreadUniforms(Frame frame, int row) {
    double[] memory = frame.memory();
    boolean single = layout.type().isSingle();
    int cell = Copier.LANES * (single ? 2 : 1);
    for (int input = 0; input < operands.length; input++) {
      Signature.Operand operand = operands[input];
      int element = operand.byRow() ? row : 0;
      int index = operand.complex() ? 2 * element - (element & (cell - 1)) : element;
      for (int part = 0; part < operand.parts() && !operand.byLane(); part++, index += cell) {
        float half = single ? Floats.get(memory, 2L * frame.input(input) + index) : 0;
        memory[frame.scratch() + 2 * input + part] =
            single ? Floats.pair(half, half) : memory[frame.input(input) + index];
      }
    }
  }

  @Override
  public int scratch() {
    return 2 * operands.length;
  }

  @Override
  public int updates() {
    return updates;
  }

  /** A user's function may refuse samples, so only a plan's own calibration calls it. */
  @Override
  public String family() {
    return signature.formula().isCustom() ? "" : family;
  }

  /** It is near 1 both as a double and as two floats, so no step meets a subnormal. */
  @Override
  public void sample(Frame frame) {
    for (int input = 0; input < frame.inputs(); input++) {
      int at = frame.input(input);
      Arrays.fill(frame.memory(), at, at + frame.inputLength(input), Floats.pair(0.7f, 1.8f));
    }
  }

  @Override
  public boolean spoilsSample() {
    return true;
  }
}
