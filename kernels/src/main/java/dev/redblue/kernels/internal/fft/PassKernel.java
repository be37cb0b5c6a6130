package dev.redblue.kernels.internal.fft;

import static dev.redblue.kernels.internal.layout.Copier.LANES;

import dev.redblue.kernels.internal.fft.Rows.Arrangement;
import dev.redblue.kernels.internal.layout.Copier;
import dev.redblue.kernels.support.VectorPath;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.support.Loan;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The pass along a middle digit or the last. Forwards it gathers pieces, multiplies by the twiddle
 * factors on the way, and transforms. Backwards it does the reverse of each, in reverse order.
 *
 * <p>Element n of a line is multiplied by root(n f), where f is the frequency that earlier passes
 * have given its lane on the same axis. That factor is the product of two short rows kept in the
 * scratch, one for the piece and one for the row within it, so no table is as large as the data.
 *
 * @param byRow the factors for the rows within a piece
 * @param byPiece those for each piece's first row
 * @param lanes the lanes of a row that are data
 * @param half how the block of a last pass is folded, if the lines are real
 */
record PassKernel(
    Shared pass, Twiddles byRow, Twiddles byPiece, int lanes, @Nullable HalfSpectrum half)
    implements Loan.Borrower {
  /**
   * What the blocks of one pass have in common.
   *
   * @param byRow the first block's factors, from which the others' come
   * @param transposes whether its pieces are turned on their way from or to the first pass
   */
  record Shared(
      LineTransform line,
      Twiddles byRow,
      Twiddles byPiece,
      int width,
      boolean last,
      boolean transposes,
      boolean inverse) {}

  /** The doubles of scratch for a digit: the factors, and room to turn a piece. */
  static long scratch(int extent, int width, boolean last, boolean transposes) {
    long rows = (last ? width : 1) + 1L + (transposes ? width : 0);
    return Math.max(LineTransform.scratch(extent), 2 * rows * width);
  }

  @Override
  public int scratch() {
    return (int) scratch(pass.line.length(), pass.width, pass.last, pass.transposes);
  }

  /** In a middle pass, all rows of a piece have the same factors. */
  private int factorRows() {
    return pass.last ? pass.width : 1;
  }

  private int row() {
    return 2 * pass.width;
  }

  private int piece() {
    return pass.width * row();
  }

  private int rowsIn(int piece) {
    return pass.last ? Math.min(pass.width, pass.line.length() - piece * pass.width) : pass.width;
  }

  @Override
  public boolean borrows(int input) {
    if (!pass.last || half != null) {
      return false;
    }
    return input == Loan.OUTPUT
        ? !pass.inverse && Butterflies.borrowsOutput(lanes)
        : pass.inverse && Butterflies.BORROWS;
  }

  @Override
  public void compute(Frame frame) {
    double[] memory = frame.memory();
    int line = pass.last ? row() : piece();
    int used = pass.last ? Butterflies.used(lanes) : line;
    if (pass.inverse) {
      Rows source = loadBackwards(frame, line);
      pass.line.apply(memory, frame.output(), line, used, frame.scratch(), source, null);
      writeRowFactors(frame);
      for (int piece = 0; piece < frame.outputLength() / piece(); piece++) {
        scatter(frame, piece);
      }
    } else {
      writeRowFactors(frame);
      for (int piece = 0; piece < frame.inputs(); piece++) {
        gather(frame, piece);
      }
      Loan loan = borrows(Loan.OUTPUT) ? Loan.of(frame, Loan.OUTPUT) : null;
      Rows target = loan == null ? null : Rows.target(loan, false, pass.line.length());
      pass.line.apply(memory, frame.output(), line, used, frame.scratch(), null, target);
      if (half != null) {
        half.fold(memory, frame.output(), frame.scratch());
      }
    }
    Rows.release();
  }

  /** Where a row of a piece goes in the block. */
  private int place(Frame frame, int piece, int index) {
    int place =
        pass.last
            ? pass.line.position(piece * pass.width + index)
            : pass.line.position(piece) * pass.width + index;
    return frame.output() + place * row();
  }

  private void gather(Frame frame, int piece) {
    double[] memory = frame.memory();
    int row = row();
    int pieceFactors = frame.scratch() + factorRows() * row;
    byPiece.write(piece, 1, memory, pieceFactors);
    int band = pieceFactors + row;
    if (pass.transposes && Butterflies.SHUFFLES) {
      turn(frame, piece, pieceFactors, band);
      return;
    }
    for (int i = 0; i < rowsIn(piece); i++) {
      if (pass.transposes && i % LANES == 0) {
        // A few rows at a time stay in the first-level cache.
        Copier.CHOSEN.transposeCells(
            memory, frame.input(piece) + 2 * i, row, memory, band, row, pass.width, LANES);
      }
      int source = pass.transposes ? band + i % LANES * row : frame.input(piece) + i * row;
      multiply(frame, source, i, place(frame, piece, i));
    }
  }

  /** Rows past the piece's last go to a spare one. */
  private void turn(Frame frame, int piece, int pieceFactors, int spare) {
    double[] memory = frame.memory();
    int rows = rowsIn(piece);
    int columns = Math.ceilDiv(rows, LANES) * LANES;
    int[] targets = Rows.target(memory, Arrangement.CELLS, columns).starts;
    for (int i = 0; i < columns; i++) {
      targets[i] = i < rows ? place(frame, piece, i) : spare;
    }
    boolean tabulated = byRow.lacking() == 0;
    VectorTurn.GENERATED.apply(
        memory,
        frame.input(piece),
        row(),
        columns,
        Butterflies.used(lanes),
        targets,
        pieceFactors,
        tabulated ? byRow.table() : memory,
        tabulated ? 0 : frame.scratch(),
        pass.last ? row() : 0);
  }

  /** Multiplies a row of a piece by its factors. */
  private void multiply(Frame frame, int source, int index, int target) {
    boolean tabulated = byRow.lacking() == 0;
    Butterflies.CHOSEN.multiply(
        frame.memory(),
        source,
        frame.scratch() + factorRows() * row(),
        tabulated ? byRow.table() : frame.memory(),
        (tabulated ? 0 : frame.scratch()) + (pass.last ? index * row() : 0),
        target,
        row());
  }

  /** Puts the rows in place, or else says where they are. */
  private @Nullable Rows loadBackwards(Frame frame, int line) {
    int length = pass.line.length();
    if (half != null) {
      for (int index = 0; index < length; index++) {
        half.unfold(frame, index, frame.output() + reversed(index) * line);
      }
      return null;
    }
    Loan loan = borrows(0) ? Loan.of(frame, 0) : null;
    Rows rows =
        loan == null
            ? Rows.source(frame.memory(), Arrangement.CELLS, length)
            : Rows.source((double[]) loan.array(), Arrangement.INTERLEAVED, length);
    int first = loan == null ? frame.input(0) : loan.offset();
    int pitch = loan == null ? line : loan.pitch();
    for (int index = 0; index < length; index++) {
      rows.starts[reversed(index)] = pass.last ? first + index * pitch : frame.input(index);
    }
    return rows;
  }

  private int reversed(int index) {
    return pass.line.position(index == 0 ? 0 : pass.line.length() - index);
  }

  private void scatter(Frame frame, int piece) {
    double[] memory = frame.memory();
    int row = row();
    int pieceFactors = frame.scratch() + factorRows() * row;
    byPiece.write(piece, 1, memory, pieceFactors);
    int own = frame.output() + piece * piece();
    int target = pass.transposes ? pieceFactors + row : own;
    for (int i = 0; i < rowsIn(piece); i++) {
      multiply(frame, own + i * row, i, target + i * row);
    }
    Arrays.fill(memory, target + rowsIn(piece) * row, target + piece(), 0);
    if (pass.transposes) {
      transpose(memory, target, own);
    }
  }

  private void transpose(double[] memory, int source, int target) {
    Copier.CHOSEN.transposeCells(
        memory, source, row(), memory, target, row(), pass.width, pass.width);
  }

  private void writeRowFactors(Frame frame) {
    if (byRow.lacking() != 0) {
      byRow.write(0, factorRows(), frame.memory(), frame.scratch());
    }
  }

  long work() {
    long lines = pass.last ? Butterflies.used(lanes) / 2 : (long) pass.width * pass.width;
    return (long) (lines * (pass.line.flops() + 18.0 * pass.line.length()));
  }

  @Override
  public String family() {
    String kind =
        (pass.inverse ? "ifft-" : "fft-")
            + (pass.last ? "last-" : "middle-")
            + (half == null ? "" : "half-");
    return kind + pass.line.method() + "-" + pass.width + "/" + VectorPath.CHOSEN.bits();
  }
}
