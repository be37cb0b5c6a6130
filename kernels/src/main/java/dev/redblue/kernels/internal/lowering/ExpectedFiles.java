package dev.redblue.kernels.internal.lowering;

import dev.redblue.array.Shape;
import dev.redblue.kernels.internal.layout.FileTile;
import dev.redblue.kernels.internal.layout.StridedArray;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.runtime.support.FileLayout;
import dev.redblue.runtime.support.FileLines;
import dev.redblue.runtime.support.MappedFiles;
import dev.redblue.runtime.support.MappedFiles.Place;
import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Where a tiling's inputs and outputs would lie in row-major .npy files, for the prediction. */
final class ExpectedFiles implements FileLayout {
  /** NumPy's usual header. The command line pads its outputs' to a whole block. */
  private static final int HEADER_BYTES = 128;

  private final TiledProgram tiled;
  private final Program program;
  private final Map<Term, Place> inputs = new HashMap<>();
  private final List<Place> outputs;

  ExpectedFiles(TiledProgram tiled, Program program) {
    this.tiled = tiled;
    this.program = program;
    program.inputs().forEach(term -> inputs.put(term, place(term, HEADER_BYTES)));
    outputs = program.outputs().stream().map(term -> place(term, 0)).toList();
  }

  private static Place place(Term term, int header) {
    return new Place(
        MappedFiles.imagine(header + term.elements() * term.type.bytes()), header, true);
  }

  @Override
  public List<FileLines> lines(int node) {
    TileReader.Given given = tiled.given.get(node);
    Place input = given == null ? null : inputs.get(given.term());
    if (given != null && input != null) {
      return List.of(lines(given.term(), input, given.tile()));
    }
    return tiled.outputs.getOrDefault(node, List.of()).stream()
        .map(
            each ->
                lines(
                    program.outputs().get(each.output()), outputs.get(each.output()), each.tile()))
        .toList();
  }

  private static FileLines lines(Term term, Place place, Tile tile) {
    StridedArray array =
        StridedArray.dense("", MemorySegment.NULL, term.type, Shape.of(term.rows, term.columns));
    return new FileTile(array, place, tile.window()).lines(tile.node() == Tile.ZEROS);
  }
}
