package dev.redblue.kernels.internal.lowering;

import dev.redblue.kernels.internal.layout.FileTile;
import dev.redblue.kernels.internal.layout.StridedArray;
import dev.redblue.kernels.internal.layout.TileLender;
import dev.redblue.kernels.internal.layout.TileTransfer;
import dev.redblue.runtime.support.FileLines;
import dev.redblue.runtime.support.FileTransfer;
import dev.redblue.runtime.support.Loan;
import dev.redblue.runtime.support.MappedFiles.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Writes a graph's nodes to arrays.
 *
 * @param taken the tiles that each node holds, and for which of the arrays
 */
record ArrayDrain(IntFunction<List<Lowering.Taken>> taken, List<StridedArray> arrays)
    implements Loan.Lender, FileTransfer {
  @Override
  public void copy(int node, double[] memory, int at) {
    write(node, memory, at, null);
  }

  @Override
  public void copy(int node, double[] memory, int at, Mover mover) {
    write(node, memory, at, mover);
  }

  private void write(int node, double[] memory, int at, @Nullable Mover mover) {
    for (Lowering.Taken each : taken.apply(node)) {
      Tile tile = each.tile();
      StridedArray array = arrays.get(each.output());
      Place place = mover == null ? null : array.place();
      if (mover == null || place == null) {
        TileTransfer transfer = new TileTransfer(array, tile.window(), tile.layout());
        if (tile.node() == Tile.ZEROS) {
          transfer.writeZeros();
        } else {
          transfer.write(memory, at + tile.offset());
        }
      } else if (tile.node() == Tile.ZEROS) {
        new FileTile(array, place, tile.window()).writeZeros(mover);
      } else {
        new FileTile(array, place, tile.window())
            .write(tile.layout(), memory, at + tile.offset(), mover);
      }
    }
  }

  @Override
  public List<FileLines> lines(int node) {
    List<FileLines> lines = new ArrayList<>();
    for (Lowering.Taken each : taken.apply(node)) {
      StridedArray array = arrays.get(each.output());
      Place place = array.place();
      if (place != null) {
        lines.add(
            new FileTile(array, place, each.tile().window())
                .lines(each.tile().node() == Tile.ZEROS));
      }
    }
    return lines;
  }

  @Override
  public boolean isOnlyInFiles(int node) {
    return taken.apply(node).stream().allMatch(each -> arrays.get(each.output()).place() != null);
  }

  @Override
  public boolean lend(int node, Loan loan) {
    List<Lowering.Taken> all = taken.apply(node);
    Tile tile = all.getFirst().tile();
    return all.size() == 1
        && tile.node() != Tile.ZEROS
        && TileLender.lend(arrays.get(all.getFirst().output()), tile.window(), tile.layout(), loan);
  }
}
