package dev.redblue.kernels.internal.reduction;

import static dev.redblue.kernels.internal.layout.Copier.LANES;

import dev.redblue.kernels.support.VectorPath;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;
import java.util.Arrays;

/**
 * Combines two partial results of whole cache lines, element by element, in the first one's place.
 */
public final class CombineKernel implements RawKernel {
  private final Fold fold;

  /** For floats or for doubles. */
  public CombineKernel(Reducer reducer, boolean single) {
    fold = Folds.of(reducer, single, false).get(Folds.Kind.COLUMN);
  }

  @Override
  public void compute(Frame frame) {
    for (int i = 0; i < frame.outputLength(); i += LANES) {
      fold.fold(frame.memory(), frame.output() + i, frame.input(1) + i, 0, 1, 0, frame.memory());
    }
  }

  @Override
  public int updates() {
    return 0;
  }

  @Override
  public String family() {
    return "combine/" + VectorPath.CHOSEN.bits();
  }

  @Override
  public void sample(Frame frame) {
    Arrays.fill(frame.memory(), frame.input(1), frame.input(1) + frame.inputLength(1), 0);
  }
}
