package dev.redblue.kernels.internal.lowering;

import dev.redblue.array.Layout;
import dev.redblue.array.RowMajor;
import dev.redblue.array.Window;
import dev.redblue.kernels.internal.layout.Bounds;
import dev.redblue.kernels.internal.layout.GatherKernel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a tile from others, in two steps. Where it needs only a little of a source, that piece is
 * cut out right after the source is computed, so that only pieces travel. One node then gathers
 * them.
 */
record Relayout(Draft draft) {
  private static final int LINE = 8;

  /**
   * Gathers what lies within some bounds. A source that is no rectangle must have the target's
   * window, unless the target is a rectangle.
   */
  int gather(
      String name, Window window, Layout layout, List<Tile> sources, Bounds bounds, int task) {
    List<GatherKernel.Part> parts = new ArrayList<>();
    List<Integer> inputs = new ArrayList<>();
    for (Tile source : sources) {
      if (source.node() == Tile.ZEROS) {
        continue;
      }
      if (source.window().equals(window)) {
        parts.add(new GatherKernel.Part(source.offset(), window, source.layout(), bounds, 0, 0));
        inputs.add(source.node());
      } else {
        addPiece(source, window, bounds, parts, inputs);
      }
    }
    GatherKernel kernel = new GatherKernel(window, layout, parts);
    int[] nodes = inputs.stream().mapToInt(node -> node).toArray();
    return draft.add(name + window, layout.length(), kernel.work(), kernel, task, nodes);
  }

  /** A block of a window. */
  private record Span(int row, int rows, int lane, int lanes) {
    /** The least that has all of the window's elements within some bounds, or null if none are. */
    static @Nullable Span of(Window window, Bounds bounds) {
      if (window.isRectangle()) {
        Bounds common = bounds.intersect(Bounds.around(window));
        int down = window.rowAxis();
        int across = window.laneAxis();
        return common.isEmpty()
            ? null
            : new Span(
                (int) common.start(down) - window.start(down),
                common.extent(down),
                (int) common.start(across) - window.start(across),
                common.extent(across));
      }
      int first = -1;
      int last = -1;
      int from = window.lanes();
      int to = 0;
      for (int row = 0; row < window.rows(); row++) {
        int count = bounds.lanes(window, row);
        if (count > 0) {
          first = first < 0 ? row : first;
          last = row;
          from = Math.min(from, bounds.firstLane(window, row));
          to = Math.max(to, bounds.firstLane(window, row) + count);
        }
      }
      return first < 0 ? null : new Span(first, last + 1 - first, from, to - from);
    }
  }

  private void addPiece(
      Tile source,
      Window target,
      Bounds bounds,
      List<GatherKernel.Part> parts,
      List<Integer> inputs) {
    // The piece is a block of the strided window, if there is one.
    boolean ofSource = target.isRectangle();
    Window whole = ofSource ? source.window() : target;
    Bounds clip = bounds.intersect(Bounds.around(ofSource ? target : source.window()));
    Span span = Span.of(whole, clip);
    if (span == null) {
      return;
    }
    Window piece = whole.part(span.row, span.rows, span.lane, span.lanes);
    RowMajor layout = RowMajor.of(source.layout().type(), piece);
    if (2L * layout.length() > draft.node(source.node()).length) {
      parts.add(new GatherKernel.Part(source.offset(), source.window(), source.layout(), clip));
      inputs.add(source.node());
      return;
    }
    int[] shift = ofSource ? new int[0] : new int[] {span.row, span.lane};
    if (ofSource
        && source.layout() instanceof RowMajor rows
        && isSlice(rows, span, source.offset())) {
      layout = new RowMajor(rows.type(), span.rows, rows.pitch());
      int from = source.offset() + rows.length() / rows.rows() * span.row;
      inputs.add(draft.slice(source.node(), from, layout.length()));
    } else {
      int[] back = ofSource ? new int[] {-span.row, -span.lane} : new int[0];
      GatherKernel.Part part =
          new GatherKernel.Part(source.offset(), source.window(), source.layout(), clip, back);
      GatherKernel kernel = new GatherKernel(piece, layout, List.of(part));
      inputs.add(
          draft.follow(source.node(), piece.toString(), layout.length(), kernel.work(), kernel));
    }
    parts.add(new GatherKernel.Part(0, piece, layout, clip, shift));
  }

  /** Whole rows that start on a cache line need no kernel. */
  private static boolean isSlice(RowMajor layout, Span span, int offset) {
    return layout.isAligned()
        && offset % LINE == 0
        && span.lane == 0
        && 2 * span.lanes > layout.pitch();
  }
}
