package dev.redblue.kernels.internal.lowering;

import dev.redblue.kernels.internal.layout.FileTile;
import dev.redblue.kernels.internal.layout.StridedArray;
import dev.redblue.kernels.internal.layout.TileLender;
import dev.redblue.kernels.internal.layout.TileTransfer;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.runtime.support.FileLines;
import dev.redblue.runtime.support.FileTransfer;
import dev.redblue.runtime.support.Loan;
import dev.redblue.runtime.support.MappedFiles.Place;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Feeds a graph's inputs from arrays.
 *
 * @param given what each node holds, or null for an operation's own constant
 * @param arrays gives a term's values, or null for zeros
 * @param inspector sees the tiles of the program's inputs, which then cannot be lent
 */
record ArrayFeed(
    TileReader.@Nullable Given[] given,
    Map<Integer, double[]> constants,
    Function<Term, @Nullable StridedArray> arrays,
    ProgramPlan.@Nullable Inspector inspector)
    implements Loan.Lender, FileTransfer {
  @Override
  public void copy(int node, double[] memory, int at) {
    read(node, memory, at, null);
  }

  @Override
  public void copy(int node, double[] memory, int at, Mover mover) {
    read(node, memory, at, mover);
  }

  private void read(int node, double[] memory, int at, @Nullable Mover mover) {
    TileReader.Given own = given[node];
    if (own == null) {
      double[] values = constants.getOrDefault(node, new double[0]);
      System.arraycopy(values, 0, memory, at, values.length);
      return;
    }
    Tile tile = own.tile();
    StridedArray array = arrays.apply(own.term());
    Place place = mover == null || array == null ? null : array.place();
    if (array == null) {
      Arrays.fill(memory, at, at + tile.layout().length(), 0);
    } else if (mover == null || place == null) {
      new TileTransfer(array, tile.window(), tile.layout()).read(memory, at);
    } else {
      new FileTile(array, place, tile.window()).read(tile.layout(), memory, at, mover);
    }
    if (inspector != null && own.term().kind instanceof Term.Input) {
      inspector.inspect(tile.window(), tile.layout(), memory, at);
    }
  }

  @Override
  public List<FileLines> lines(int node) {
    TileReader.Given own = given[node];
    StridedArray array = own == null ? null : arrays.apply(own.term());
    Place place = array == null ? null : array.place();
    return own == null || array == null || place == null
        ? List.of()
        : List.of(new FileTile(array, place, own.tile().window()).lines(false));
  }

  /** Only the program's inputs are not resident, and so are ever asked for. */
  @Override
  public boolean lend(int node, Loan loan) {
    TileReader.Given own = Objects.requireNonNull(given[node]);
    StridedArray array = Objects.requireNonNull(arrays.apply(own.term()));
    return inspector == null
        && TileLender.lend(array, own.tile().window(), own.tile().layout(), loan);
  }
}
