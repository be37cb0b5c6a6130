package dev.redblue.kernels.internal.layout;

import dev.redblue.array.Layout;
import dev.redblue.array.Window;
import dev.redblue.kernels.support.VectorPath;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;
import java.util.Arrays;
import java.util.List;

/** Makes a tile from the elements that other tiles of the same array have in common with it. */
public final class GatherKernel implements RawKernel {
  private static final int FLOPS_PER_DOUBLE = 16;
  private static final int FLOPS_PER_RUN = 2000;

  private final Window window;
  private final Layout layout;
  private final Part[] parts;
  private final Block[] blocks;
  private final boolean clears;

  /**
   * An input's tile. Either it or the target is a rectangle, or one is a block of the other.
   *
   * @param offset where it starts in the input's value
   * @param clip the elements to take
   * @param shift if one window is a block of the other, the row and the lane at which this one
   *     starts in the target; else empty
   */
  public record Part(int offset, Window window, Layout layout, Bounds clip, int... shift) {}

  /** A block of a part, and its corner in the target. */
  private record Block(int row, int lane, int rows, int lanes, int toRow, int toLane) {}

  /** A part for each input. What none of them has is zero. */
  public GatherKernel(Window window, Layout layout, List<Part> parts) {
    this.window = window;
    this.layout = layout;
    this.parts = parts.toArray(Part[]::new);
    blocks = parts.stream().map(this::blockOf).toArray(Block[]::new);
    long elements = 0;
    boolean gaps = parts.isEmpty();
    for (int i = 0; i < blocks.length; i++) {
      Part part = this.parts[i];
      elements +=
          blocks[i].rows > 0
              ? (long) blocks[i].rows * blocks[i].lanes
              : runClip(part).elements(guide(part));
      gaps |= part.layout.type().parts() < layout.type().parts();
    }
    clears = gaps || Packing.leavesGaps(layout, layout.type(), elements);
  }

  /** What the part and the target have in common, or a block of no rows if that is ragged. */
  private Block blockOf(Part part) {
    Window from = part.window;
    if (from.isRectangle() && window.isRectangle()) {
      Bounds common = part.clip.intersect(Bounds.around(from)).intersect(Bounds.around(window));
      return new Block(
          within(from, common, from.rowAxis()),
          within(from, common, from.laneAxis()),
          common.extent(from.rowAxis()),
          common.extent(from.laneAxis()),
          within(window, common, window.rowAxis()),
          within(window, common, window.laneAxis()));
    } else if (part.shift.length == 0 || !part.clip.contains(guide(part))) {
      return new Block(0, 0, 0, 0, 0, 0);
    }
    Window block = guide(part);
    int row = part.shift[0];
    int lane = part.shift[1];
    return new Block(
        Math.max(0, -row),
        Math.max(0, -lane),
        block.rows(),
        block.lanes(),
        Math.max(0, row),
        Math.max(0, lane));
  }

  private static int within(Window window, Bounds common, int axis) {
    return (int) common.start(axis) - window.start(axis);
  }

  /**
   * The window whose rows are the runs to copy: the smaller of two related ones, or the strided.
   */
  private Window guide(Part part) {
    return guidedByPart(part) ? part.window : window;
  }

  private boolean guidedByPart(Part part) {
    return part.shift.length > 0
        ? part.window.rows() <= window.rows() && part.window.lanes() <= window.lanes()
        : !part.window.isRectangle();
  }

  private Bounds runClip(Part part) {
    return part.clip.intersect(Bounds.around(guidedByPart(part) ? window : part.window));
  }

  @Override
  public void compute(Frame frame) {
    if (clears) {
      Arrays.fill(frame.memory(), frame.output(), frame.output() + frame.outputLength(), 0);
    }
    for (int i = 0; i < parts.length; i++) {
      Block block = blocks[i];
      if (block.rows > 0) {
        aim(frame, i)
            .copy(block.row, block.lane, block.rows, block.lanes, block.toRow, block.toLane);
      } else {
        copyRuns(frame, i);
      }
    }
  }

  private Packing aim(Frame frame, int input) {
    return Packing.from(
            frame.memory(), frame.input(input) + parts[input].offset, parts[input].layout)
        .to(frame.memory(), frame.output(), layout, isTransposed(parts[input]));
  }

  private boolean isTransposed(Part part) {
    return part.shift.length == 0 && part.window.laneAxis() != window.laneAxis();
  }

  private void copyRuns(Frame frame, int input) {
    Part part = parts[input];
    boolean fromGuide = guidedByPart(part);
    Window guide = guide(part);
    Window other = fromGuide ? window : part.window;
    Bounds clip = runClip(part);
    boolean turned = isTransposed(part);
    for (int row = 0; row < guide.rows(); row++) {
      int count = clip.lanes(guide, row);
      if (count == 0) {
        continue;
      }
      int lane = clip.firstLane(guide, row);
      int otherRow;
      int otherLane;
      if (part.shift.length > 0) {
        otherRow = row + Math.abs(part.shift[0]);
        otherLane = lane + Math.abs(part.shift[1]);
      } else {
        otherRow = place(guide, row, lane, other, other.rowAxis());
        otherLane = place(guide, row, lane, other, other.laneAxis());
      }
      if (fromGuide) {
        aim(frame, input).copy(row, lane, 1, count, otherRow, otherLane);
      } else {
        aim(frame, input)
            .copy(otherRow, otherLane, turned ? count : 1, turned ? 1 : count, row, lane);
      }
    }
  }

  /** Where an element of the guide lies along one axis of a rectangle. */
  private static int place(Window guide, int row, int lane, Window rectangle, int axis) {
    return (int)
        (guide.start(axis, row) + (axis == guide.laneAxis() ? lane : 0) - rectangle.start(axis));
  }

  /** Its time, in the operations that a product would do meanwhile. */
  public long work() {
    long runs = 0;
    for (int i = 0; i < parts.length; i++) {
      runs += blocks[i].rows > 0 ? 1 : guide(parts[i]).rows();
    }
    return (long) FLOPS_PER_DOUBLE * layout.length() + FLOPS_PER_RUN * runs;
  }

  @Override
  public String family() {
    if (parts.length == 0) {
      return "zeros";
    }
    return "gather-%s-%s%s/%s"
        .formatted(
            kind(parts[0].layout),
            kind(layout),
            isTransposed(parts[0]) ? "-transposed" : "",
            VectorPath.CHOSEN.bits());
  }

  private static String kind(Layout layout) {
    return layout.getClass().getSimpleName() + "." + layout.type();
  }
}
