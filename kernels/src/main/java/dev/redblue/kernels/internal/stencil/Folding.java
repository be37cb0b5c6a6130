package dev.redblue.kernels.internal.stencil;

/**
 * Moves elements between plain rows and the folded ones of {@link Sweep}.
 *
 * @param strip the elements in a strip
 */
record Folding(int strip) {
  private static final int LANES = Sweeps.CHOSEN.lanes();

  static Folding ofRow(int length) {
    return new Folding(length / LANES);
  }

  /** Where a column lies in a folded row. */
  int place(int column) {
    return column % strip * LANES + column / strip;
  }

  /** Copies plain elements to a folded row's columns from {@code column} on. */
  void fold(double[] memory, int plain, int row, int column, int count) {
    for (int done = 0, run; done < count; done += run) {
      run = Math.min(count - done, strip - (column + done) % strip);
      int source = plain + done;
      int target = row + place(column + done);
      for (int i = 0; i < run; i++) {
        memory[target + i * LANES] = memory[source + i];
      }
    }
  }

  /** Copies them back. */
  void unfold(double[] memory, int plain, int row, int column, int count) {
    for (int done = 0, run; done < count; done += run) {
      run = Math.min(count - done, strip - (column + done) % strip);
      int source = row + place(column + done);
      int target = plain + done;
      for (int i = 0; i < run; i++) {
        memory[target + i] = memory[source + i * LANES];
      }
    }
  }
}
