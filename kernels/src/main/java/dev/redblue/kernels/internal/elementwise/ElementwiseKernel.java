package dev.redblue.kernels.internal.elementwise;

import dev.redblue.array.RowMajor;
import dev.redblue.kernels.internal.layout.Copier;
import dev.redblue.kernels.internal.layout.Floats;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.support.Loan;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Applies a formula to a tile. An operand that differs by lane has the output's pitch; any other is
 * a single row, with an element for each of the output's rows or just one.
 */
public final class ElementwiseKernel implements Loan.Borrower {
  /** Short calls are compiled sooner than one long loop, and only once. */
  private static final int RUN = 1024;

  /** The operations that take as long as one instruction does for a double. */
  private static final int FLOPS_PER_COST = 2;

  private static final ThreadLocal<Places> PLACES = ThreadLocal.withInitial(Places::new);

  private final Signature signature;
  private final Signature.Operand[] operands;
  private final Loops loops;
  private final String family;
  private final boolean vector;
  private final RowMajor layout;
  private final int lanes;
  private final int updates;

  /** Where the output and the operands lie, in their arrays' elements. */
  private static final class Places {
    final Object[] arrays = new Object[Loop.PLACES];
    final int[] starts = new int[Loop.PLACES];
    final int[] pitches = new int[Loop.PLACES];

    /** The elements that go with a double of real parts. */
    final int[] units = new int[Loop.PLACES];

    final int[] offsets = new int[Loop.PLACES];
  }

  /** A kernel that leaves its inputs alone. */
  public ElementwiseKernel(Signature signature, RowMajor layout, int lanes) {
    this(signature, Loops.of(signature), signature.family(), layout, lanes, -1);
  }

  private ElementwiseKernel(
      Signature signature, Loops loops, String family, RowMajor layout, int lanes, int updates) {
    this.signature = signature;
    this.loops = loops;
    vector = signature.isVector();
    this.family = family;
    this.layout = layout;
    this.lanes = lanes;
    this.updates = updates;
    operands = signature.operands().toArray(Signature.Operand[]::new);
  }

  /** The same kernel for another tile. */
  public ElementwiseKernel on(RowMajor other, int otherLanes) {
    return new ElementwiseKernel(signature, loops, family, other, otherLanes, updates);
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
    return new ElementwiseKernel(signature, loops, family, layout, lanes, input);
  }

  /** Its time, in the operations that a product would do meanwhile. */
  public long work() {
    int cost = signature.formula().cost() * (vector ? 1 : 8) + 4;
    return (long) FLOPS_PER_COST * cost * layout.length() / layout.type().parts();
  }

  @Override
  public boolean borrows(int input) {
    if (input == Loan.OUTPUT) {
      int perVector = Copier.LANES * (layout.type().isSingle() ? 2 : 1);
      return vector && !layout.type().isComplex() && lanes % perVector == 0;
    }
    return vector && operands[input].byLane() && !operands[input].complex();
  }

  @Override
  public void compute(Frame frame) {
    Places places = PLACES.get();
    // Padding is computed too where that saves calls, but a user's function must not see it.
    boolean flat = lanes == layout.pitch() || vector;
    int floats = 0;
    for (int place = 0; place <= operands.length; place++) {
      Loan loan = borrows(place - 1) ? Loan.of(frame, place - 1) : null;
      locate(frame, places, place, loan);
      flat &= place == 0 || operands[place - 1].byRow() == operands[place - 1].byLane();
      flat &= loan == null || (lanes == layout.pitch() && loan.pitch() == lanes);
      floats |= places.arrays[place] instanceof float[] ? 1 << place : 0;
    }
    Loop loop = loops.get(floats);
    int perDouble = layout.type().isSingle() ? 2 : 1;
    int elements = flat ? layout.length() / layout.type().parts() * perDouble : lanes;
    for (int row = 0; row < (flat ? 1 : layout.rows()); row++) {
      spreadUniforms(frame, row);
      for (int from = 0; from * perDouble < elements; from += RUN) {
        for (int place = 0; place <= operands.length; place++) {
          places.offsets[place] =
              places.starts[place] + row * places.pitches[place] + from * places.units[place];
        }
        int count = Math.min(RUN * perDouble, elements - from * perDouble);
        loop.run(frame.memory(), count, places.arrays, places.offsets);
      }
    }
    Arrays.fill(places.arrays, null);
  }

  private void locate(Frame frame, Places places, int place, @Nullable Loan loan) {
    int input = place - 1;
    boolean byLane = place == 0 || operands[input].byLane();
    boolean byRow = place == 0 || (byLane && operands[input].byRow());
    if (loan != null) {
      places.arrays[place] = loan.array();
      places.starts[place] = loan.offset();
      places.pitches[place] = byRow ? loan.pitch() : 0;
      places.units[place] = layout.type().isSingle() ? 2 : 1;
      return;
    }
    int parts = place == 0 ? layout.type().parts() : operands[input].parts();
    places.arrays[place] = frame.memory();
    places.starts[place] =
        place == 0 ? frame.output() : byLane ? frame.input(input) : frame.scratch() + 2 * input;
    places.pitches[place] =
        byRow ? layout.length() / layout.type().parts() / layout.rows() * parts : 0;
    places.units[place] = byLane ? parts : 0;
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
