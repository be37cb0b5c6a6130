package dev.redblue.kernels.internal.lowering;

import dev.redblue.array.ElementType;
import dev.redblue.array.Layout;
import dev.redblue.array.RowMajor;
import dev.redblue.array.Window;
import dev.redblue.kernels.internal.elementwise.ElementwiseKernel;
import dev.redblue.kernels.internal.elementwise.IdentityKernel;
import dev.redblue.kernels.internal.elementwise.Signature;
import dev.redblue.kernels.internal.layout.Bounds;
import dev.redblue.kernels.internal.term.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Gives any window of any term in any layout, and adds the nodes that this takes. An input is
 * simply fed that way, an element-wise step is computed that way, and an operation's tiles are laid
 * out anew.
 */
final class TileReader {
  /** A tile that comes from outside the graph. */
  record Given(Term term, Tile tile) {}

  private static final int DEEPEST = 100;

  final List<Given> given = new ArrayList<>();

  private final Draft draft;
  private final Analysis analysis;
  private final Covers covers;
  private final Relayout relayout;
  private final Map<Key, Integer> nodes = new HashMap<>();
  private final Map<Term, Laid> laid = new HashMap<>();
  private final Map<Term, TileIndex<Window>> grids = new HashMap<>();
  private final Map<StageKey, Integer> stages = new HashMap<>();
  private final Map<Signature, ElementwiseKernel> kernels = new HashMap<>();

  private int depth;

  /** Unwinds a long chain of reads, which starts again once this one is made. */
  private static final class TooDeep extends RuntimeException {
    private static final long serialVersionUID = 1;
    final transient Key key;

    TooDeep(Key key) {
      super(null, null, false, false);
      this.key = key;
    }
  }

  private record Key(Term term, Window window, Layout layout) {}

  /** The nodes of one step towards one reader make a stage. */
  private record StageKey(Term term, Step step) {}

  private enum Step {
    COMPUTE,
    TO_GRID,
    TO_WINDOW
  }

  /** An operation's tiles. */
  private static final class Laid {
    final List<Tile> tiles;
    final Map<Window, Tile> byWindow = new HashMap<>();
    final TileIndex<Tile> index;

    Laid(List<Tile> tiles) {
      this.tiles = tiles;
      tiles.forEach(tile -> byWindow.put(tile.window(), tile));
      index = new TileIndex<>(tiles, Tile::window);
    }
  }

  TileReader(Draft draft, Analysis analysis, Covers covers) {
    this.draft = draft;
    this.analysis = analysis;
    this.covers = covers;
    relayout = new Relayout(draft);
  }

  /** Takes the tiles that an operation has laid. What is read from now on serves the next one. */
  void add(Term term, List<Tile> tiles) {
    laid.put(term, new Laid(tiles));
    covers.add(term, tiles);
    stages.clear();
  }

  /** Tiles that cover a term, as it is computed. They may reach past its end. */
  List<Tile> whole(Term term) {
    if (!analysis.isGiven(term) && term.kind instanceof Term.Transposed) {
      return whole(term.operand()).stream().map(Tile::transposed).toList();
    } else if (laid.containsKey(term)) {
      return laid.get(term).tiles;
    }
    return covers.of(term).stream()
        .map(window -> tile(term, window, RowMajor.of(term.type, window)))
        .toList();
  }

  private Tile tile(Term term, Window window, Layout layout) {
    return new Tile(read(term, window, layout), 0, window, layout);
  }

  /** The node that holds a window of a term. */
  int read(Term term, Window window, Layout layout) {
    Key key = new Key(term, window, layout);
    if (depth > 0) {
      return read(key);
    }
    Deque<Key> open = new ArrayDeque<>(List.of(key));
    while (!open.isEmpty()) {
      try {
        read(open.element());
        open.pop();
      } catch (TooDeep e) {
        open.push(e.key);
      }
    }
    return read(key);
  }

  private int read(Key key) {
    Integer node = nodes.get(key);
    if (node == null) {
      if (depth == DEEPEST) {
        throw new TooDeep(key);
      }
      depth++;
      try {
        node = make(key.term, key.window, key.layout);
      } finally {
        depth--;
      }
      nodes.put(key, node);
    }
    return node;
  }

  private int make(Term term, Window window, Layout layout) {
    if (analysis.isGiven(term)) {
      int node = draft.input(term.label() + window, layout.length());
      given.add(new Given(term, new Tile(node, 0, window, layout)));
      return node;
    }
    return switch (term.kind) {
      case Term.Transposed _ -> read(term.operand(), window.transposed(), layout);
      case Term.Resized _ -> resized(term, window, layout);
      case Term.Identity _ ->
          draft.add(
              "eye" + window,
              layout.length(),
              8L * layout.length(),
              new IdentityKernel(window, layout),
              task(term, Step.COMPUTE));
      case Term.Applied _ -> relaid(term, window, layout);
      default -> elementwise(term, window, layout);
    };
  }

  private int task(Term term, Step step) {
    int stage = stages.computeIfAbsent(new StageKey(term, step), _ -> draft.newStage(Draft.NONE));
    return draft.newTask(stage, Draft.NONE);
  }

  private int gather(Term term, Window window, Layout layout, List<Tile> sources, Bounds bounds) {
    return relayout.gather(
        term.label(), window, layout, sources, bounds, task(term, Step.TO_WINDOW));
  }

  /** What is fed is zero past its end already, and any other padding must be cleared. */
  private int resized(Term term, Window window, Layout layout) {
    Term operand = term.operand();
    Bounds kept = operand.bounds().intersect(term.bounds());
    long inside = kept.elements(window);
    if (inside == 0) {
      return gather(term, window, layout, List.of(), kept);
    } else if (inside == term.bounds().elements(window) || analysis.isGiven(operand)) {
      return read(operand, window, layout);
    }
    return gather(term, window, layout, List.of(tile(operand, window, layout)), kept);
  }

  private int relaid(Term term, Window window, Layout layout) {
    Laid own = Objects.requireNonNull(laid.get(term));
    Tile same = own.byWindow.get(window);
    if (same != null && same.node() != Tile.ZEROS && same.layout().equals(layout)) {
      boolean whole = same.offset() == 0 && draft.node(same.node()).length == layout.length();
      return whole ? same.node() : draft.slice(same.node(), same.offset(), layout.length());
    }
    List<Tile> sources = same != null ? List.of(same) : own.index.near(Bounds.around(window));
    if (same == null
        && !window.isRectangle()
        && !sources.stream().allMatch(tile -> tile.window().isRectangle())) {
      sources = cells(term, window).stream().map(cell -> cell(term, own, cell)).toList();
    }
    return gather(term, window, layout, sources, term.bounds());
  }

  /** The windows of a term's grid that a window meets. */
  private List<Window> cells(Term term, Window window) {
    return grids
        .computeIfAbsent(term, _ -> new TileIndex<>(covers.grid(term), cell -> cell))
        .near(Bounds.around(window));
  }

  /** From one strided window to another, the way leads through rectangles. */
  private Tile cell(Term term, Laid own, Window window) {
    RowMajor layout = RowMajor.of(term.type, window);
    int node =
        nodes.computeIfAbsent(
            new Key(term, window, layout),
            _ ->
                relayout.gather(
                    term.label(),
                    window,
                    layout,
                    own.index.near(Bounds.around(window)),
                    term.bounds(),
                    task(term, Step.TO_GRID)));
    return new Tile(node, 0, window, layout);
  }

  private int elementwise(Term term, Window window, Layout layout) {
    ElementwiseGroup group = analysis.groupOf(term);
    if (group.formula().isCustom() && !term.bounds().contains(window)) {
      // A user's function sees only the array's own elements.
      List<Tile> cells =
          cells(term, window).stream()
              .map(cell -> tile(term, cell, RowMajor.of(term.type, cell)))
              .toList();
      return gather(term, window, layout, cells, term.bounds());
    }
    if (layout instanceof RowMajor rows
        && rows.isAligned()
        && rows.type() == term.type
        && rows.rows() == window.rows()) {
      return compute(term, group, window, rows);
    }
    Window own = window.lanes() == 1 && window.isRectangle() ? window.flipped() : window;
    return gather(
        term, window, layout, List.of(tile(term, own, RowMajor.of(term.type, own))), term.bounds());
  }

  private int compute(Term term, ElementwiseGroup group, Window window, RowMajor layout) {
    List<Signature.Operand> forms = new ArrayList<>();
    int[] inputs = new int[group.operands().size()];
    for (Term operand : group.operands()) {
      Window own = window;
      for (int axis = 0; axis < 2; axis++) {
        own = operand.extent(axis) < term.extent(axis) ? own.collapsed(axis) : own;
      }
      boolean byLane = operand.extent(window.laneAxis()) == term.extent(window.laneAxis());
      boolean byRow = window.rows() == 1 ? byLane : own.rows() > 1;
      ElementType type = ElementType.of(term.type.isSingle(), operand.type.isComplex());
      inputs[forms.size()] =
          byLane
              ? read(operand, own, new RowMajor(type, own.rows(), layout.pitch()))
              : column(operand, own, type);
      forms.add(new Signature.Operand(type.isComplex(), byRow, byLane));
    }
    Signature signature = new Signature(group.formula(), forms);
    ElementwiseKernel kernel =
        kernels
            .computeIfAbsent(
                signature, _ -> new ElementwiseKernel(signature, layout, window.lanes()))
            .on(layout, window.lanes());
    return draft.add(
        term.label() + window,
        layout.length(),
        kernel.work(),
        kernel,
        task(term, Step.COMPUTE),
        inputs);
  }

  /** A window of one lane, with its elements side by side as in one row. */
  private int column(Term term, Window window, ElementType type) {
    if (window.isRectangle()) {
      return read(term, window.flipped(), RowMajor.of(type, window.flipped()));
    }
    return read(term, window, new AsOneRow(RowMajor.of(type, Window.of(0, 0, 1, window.rows()))));
  }

  private record AsOneRow(RowMajor row) implements Layout {
    @Override
    public ElementType type() {
      return row.type();
    }

    @Override
    public int length() {
      return row.length();
    }

    @Override
    public int index(int element, int lane) {
      return row.index(0, element);
    }

    @Override
    public int imaginary() {
      return row.imaginary();
    }
  }
}
