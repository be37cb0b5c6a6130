package dev.redblue.kernels.internal.lowering;

import dev.redblue.array.Layout;
import dev.redblue.array.RowMajor;
import dev.redblue.array.Tiler;
import dev.redblue.array.Window;
import dev.redblue.kernels.internal.layout.Bounds;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.runtime.RawKernel;
import dev.redblue.scheduler.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * The tiler of one operation. It holds the operation to its contract, since users write them too.
 */
final class OperationTiler implements Tiler {
  private final Term term;
  private final String label;
  private final Request request;
  private final Analysis analysis;
  private final Covers covers;
  private final TileReader reader;
  private final Draft draft;
  private final Wishes wishes;
  private final Map<Integer, double[]> constants;
  private final List<Tile> tiles = new ArrayList<>();
  private final NavigableMap<Integer, Stage> stages = new TreeMap<>();

  /** For each of its stages in the draft, the number that the operation gave it. */
  private final Map<Integer, Integer> numbers = new HashMap<>();

  private int task = Draft.NONE;
  private int stageNumber;

  /** What a program's operations have said of their tiling. */
  static final class Wishes {
    int variants = 1;
    int tileSize;
    long reserved;
  }

  private record Stage(int number, boolean pinned) {}

  OperationTiler(
      Term term,
      Request request,
      Analysis analysis,
      Covers covers,
      TileReader reader,
      Draft draft,
      Wishes wishes,
      Map<Integer, double[]> constants) {
    this.term = term;
    this.request = request;
    this.analysis = analysis;
    this.covers = covers;
    this.reader = reader;
    this.draft = draft;
    this.wishes = wishes;
    this.constants = constants;
    label = term.label();
  }

  /** The tiles of the result, once the operation has returned. */
  List<Tile> finish() {
    long elements = tiles.stream().mapToLong(tile -> term.bounds().elements(tile.window())).sum();
    if (elements != term.elements()) {
      throw fault(
          "wrote tiles of %d elements, but its result has %d".formatted(elements, term.elements()));
    }
    List<Window> rectangles = tiles.stream().map(Tile::window).filter(Window::isRectangle).toList();
    TileIndex<Window> index = new TileIndex<>(rectangles, window -> window);
    for (Window window : rectangles) {
      if (index.near(Bounds.around(window).intersect(term.bounds())).size() > 1) {
        throw fault("wrote a part of " + window + " twice");
      }
    }
    if (rectangles.size() < tiles.size()
        && tiles.stream().mapToLong(tile -> checksum(tile.window())).sum()
            != checksum(term.bounds())) {
      throw fault("wrote a part of its result twice");
    }
    int previous = Draft.NONE;
    for (Stage stage : stages.values()) {
      if (stage.pinned) {
        draft.stages.set(stage.number, previous);
      }
      previous = stage.number;
    }
    return tiles;
  }

  private long checksum(Window window) {
    long sum = 0;
    for (int row = 0; row < window.rows(); row++) {
      Bounds line = Bounds.around(window.part(row, 1, 0, window.lanes())).intersect(term.bounds());
      sum += line.isEmpty() ? 0 : checksum(line);
    }
    return sum;
  }

  /** It adds up over the parts of a rectangle, however that is cut. */
  private static long checksum(Bounds area) {
    return (mix(area.bottom()) - mix(area.top())) * (mix(~area.right()) - mix(~area.left()));
  }

  private static long mix(long index) {
    return new SplittableRandom(index).nextLong();
  }

  private InputException fault(String what) {
    return new InputException("the operation " + label + " " + what);
  }

  @Override
  public int shades() {
    return request.shades();
  }

  @Override
  public long cacheBytes() {
    return request.cacheBytes();
  }

  @Override
  public OptionalLong memoryBound() {
    return request.memoryBound();
  }

  @Override
  public OptionalInt tileSize() {
    return request.tileSize();
  }

  @Override
  public boolean isOnDisk() {
    return request.onDisk();
  }

  @Override
  public <T> T choose(List<T> settings) {
    if (settings.isEmpty()) {
      throw fault("offered no setting to choose from");
    }
    wishes.variants = Math.max(wishes.variants, settings.size());
    return settings.get(Math.min(request.variant(), settings.size() - 1));
  }

  @Override
  public void reportTileSize(int size) {
    wishes.tileSize = wishes.tileSize == 0 ? size : wishes.tileSize;
  }

  @Override
  public void reserve(long bytes) {
    wishes.reserved = Math.max(wishes.reserved, bytes);
  }

  @Override
  public RuntimeException tooLittleMemory(long leastBytes) {
    return leastBytes > request.memoryBound().orElse(Long.MAX_VALUE)
        ? new Request.TooLittleMemory(leastBytes)
        : fault("asked for " + leastBytes + " bytes, which it has");
  }

  private Term operand(int index) {
    if (index < 0 || index >= term.operands.size()) {
      throw fault("has no operand " + index);
    }
    return term.operands.get(index);
  }

  @Override
  public List<Window> windows(int operand) {
    return covers.computedIn(operand(operand));
  }

  @Override
  public List<Window> rectangles(int operand) {
    return covers.rectangles(operand(operand));
  }

  @Override
  public boolean isReadInLines(int axis) {
    return analysis.isReadInLines(term, axis);
  }

  @Override
  public boolean isOnlyOutput() {
    return analysis.isOnlyOutput(term);
  }

  @Override
  public int read(int operand, Window window, Layout layout) {
    requireFit(window, layout);
    return reader.read(operand(operand), window, layout);
  }

  private void requireFit(Window window, Layout layout) {
    long numbers = layout.length() * (layout.type().isSingle() ? 2L : 1L);
    if (layout.index(window.rows() - 1, window.lanes() - 1) >= numbers
        || (layout instanceof RowMajor rows && rows.pitch() < window.lanes())) {
      throw fault("has a window " + window + " that does not fit its layout " + layout);
    }
  }

  @Override
  public int constant(String name, double[] values) {
    int node = draft.constant(label + " " + name, values.length);
    constants.put(node, values);
    return node;
  }

  @Override
  public void task(int stage) {
    start(stage, Draft.NONE);
  }

  @Override
  public void task(int stage, int shade) {
    if (shade < 0) {
      throw fault("named the shade " + shade);
    }
    start(stage, shade % request.shades());
  }

  private void start(int number, int shade) {
    boolean pinned = shade != Draft.NONE;
    Stage stage =
        stages.computeIfAbsent(number, _ -> new Stage(draft.newStage(Draft.NONE), pinned));
    if (stage.pinned != pinned) {
      throw fault("named a shade for only some tasks of stage " + number);
    }
    numbers.put(stage.number, number);
    stageNumber = number;
    task = draft.newTask(stage.number, shade);
  }

  private Draft.Node known(int node) {
    if (node < 0 || node >= draft.nodes.size()) {
      throw fault("used " + node + ", which is no node");
    }
    return draft.node(node);
  }

  @Override
  public int node(String name, int length, long work, RawKernel kernel, int... inputs) {
    if (task == Draft.NONE) {
      throw fault("added node " + name + " before it started a task");
    }
    for (int input : inputs) {
      int from = known(input).task;
      if (from != Draft.NONE
          && numbers.getOrDefault(draft.tasks.get(from).stage(), stageNumber) > stageNumber) {
        throw fault("has a stage that reads a later one, at node " + name);
      }
    }
    return draft.add(label + name, length, Math.max(1, work), kernel, task, inputs.clone());
  }

  @Override
  public int slice(int whole, int from, int length) {
    known(whole);
    return draft.slice(whole, from, length);
  }

  @Override
  public void write(int node, int offset, Window window, Layout layout) {
    requireFit(window, layout);
    if (offset < 0 || offset > known(node).length - layout.length()) {
      throw fault("wrote " + window + ", which does not fit node " + known(node).name);
    }
    if (term.bounds().elements(window) > 0) {
      tiles.add(new Tile(node, offset, window, layout));
    }
  }

  @Override
  public void writeZeros(Window window) {
    if (!window.isRectangle()) {
      throw fault("wrote zeros to " + window + ", which is no rectangle");
    }
    tiles.add(new Tile(Tile.ZEROS, 0, window, new RowMajor(term.type.real(), 1, 1)));
  }
}
