package dev.redblue.kernels.internal.trisolve;

import dev.redblue.kernels.internal.Residuals;
import dev.redblue.kernels.internal.ScaledSum;
import dev.redblue.kernels.support.Verdict;
import dev.redblue.runtime.support.Paging;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * Holds each equation's residual against the bound on forward substitution's rounding, which does
 * not depend on the matrix's condition.
 */
record TrisolveCheck(LowerTriangle matrix, int rightHandSides, MemorySegment b, MemorySegment x) {
  Verdict verdict() {
    Residuals residuals = new Residuals();
    double[] unknowns = new double[rightHandSides];
    ScaledSum[] sums = new ScaledSum[rightHandSides];
    // Whole rows at a time, since x may lie in a file.
    for (int row = 0; row < matrix.size(); row++) {
      Arrays.setAll(sums, _ -> new ScaledSum());
      for (int i = matrix.starts[row]; i < matrix.starts[row + 1]; i++) {
        Paging.read(x, (long) matrix.columns[i] * rightHandSides, unknowns, 0, rightHandSides);
        for (int side = 0; side < rightHandSides; side++) {
          sums[side].add(matrix.values[i], unknowns[side]);
        }
      }
      for (int side = 0; side < rightHandSides; side++) {
        examine(row, side, sums[side], residuals);
      }
    }
    return residuals.verdict();
  }

  private void examine(int row, int side, ScaledSum found, Residuals residuals) {
    ScaledSum expected = new ScaledSum();
    expected.add(1, element(b, row, side));
    double diagonal = matrix.diagonal[row];
    double unknown = element(x, row, side);
    if (Double.isFinite(unknown)) {
      found.add(diagonal, unknown);
      double rounding = 2 * Math.ulp(1.0) * (matrix.entries(row) + 2);
      // Each product may underflow, and so may the quotient, whose loss the diagonal multiplies.
      residuals.compare(expected, found, rounding, matrix.entries(row) + Math.abs(diagonal));
    } else {
      found.add(1, expected);
      // The sum may have overflowed, or its quotient by a small diagonal.
      residuals.notFinite(found.over(Math.min(1, Math.abs(diagonal))));
    }
  }

  private double element(MemorySegment values, int row, int side) {
    return Paging.get(values, (long) row * rightHandSides + side);
  }
}
