package dev.redblue.kernels.internal.layout;

import dev.redblue.array.ArrayView;
import dev.redblue.array.ElementType;
import dev.redblue.array.Shape;
import dev.redblue.runtime.support.MappedFiles;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An array in the user's memory. The offset and the strides count elements.
 *
 * @param name what messages call it
 */
public record StridedArray(
    String name,
    MemorySegment segment,
    ElementType type,
    Shape shape,
    long offset,
    long rowStride,
    long columnStride) {
  /** Stands for any worker when asking who may access a segment. */
  private static final Thread OTHER =
      Thread.ofPlatform().name("redblue-unstarted").unstarted(() -> {});

  /** A whole segment, row after row. */
  public static StridedArray dense(
      String name, MemorySegment values, ElementType type, Shape shape) {
    return new StridedArray(name, values, type, shape, 0, shape.columns(), 1);
  }

  /** Refuses a view that does not hold such an array. */
  public static StridedArray of(String name, ArrayView view, ElementType type, Shape shape) {
    MemorySegment segment = view.segment();
    Supplier<String> what = () -> name + " is " + type + " of shape " + shape;
    Object base = segment.heapBase().orElse(segment);
    if (type.isSingle() ? base instanceof double[] : base instanceof float[]) {
      throw new InputException(what.get() + ", but was given a " + base.getClass().getSimpleName());
    } else if (!segment.isAccessibleBy(OTHER) || !segment.scope().isAlive()) {
      throw new InputException(
          name + " was given a segment that is closed or confined to a thread");
    }
    long numbers = segment.byteSize() / type.real().bytes();
    if (view.isWhole() && segment.byteSize() != shape.elements() * type.bytes()) {
      throw new InputException(
          "%s, which is %d numbers, but was given %d"
              .formatted(what.get(), shape.elements() * type.parts(), numbers));
    }
    try {
      long first = view.index(shape, 0, 0);
      long down = shape.rows() == 1 ? 0 : view.index(shape, 1, 0) - first;
      long across = shape.columns() == 1 ? 0 : view.index(shape, 0, 1) - first;
      StridedArray array = new StridedArray(name, segment, type, shape, first, down, across);
      if (array.least() < 0 || array.greatest() >= numbers / type.parts()) {
        throw new InputException(
            "%s, and its view reaches from element %d to %d, but the memory holds %d"
                .formatted(what.get(), array.least(), array.greatest(), numbers / type.parts()));
      }
      return array;
    } catch (ArithmeticException e) {
      throw new InputException(what.get() + ", and its strides leave any memory", e);
    }
  }

  /** The same elements in memory of their own, which the collector frees. */
  public StridedArray copy() {
    MemorySegment own = Arena.ofAuto().allocate(shape.elements() * type.bytes(), Long.BYTES);
    int run = columnStride == 1 ? shape.columns() : 1;
    long to = 0;
    for (int row = 0; row < shape.rows(); row++) {
      for (int column = 0; column < shape.columns(); column += run, to += run) {
        long from = offset + row * rowStride + column * columnStride;
        MemorySegment.copy(
            segment, from * type.bytes(), own, to * type.bytes(), (long) run * type.bytes());
      }
    }
    return dense(name, own, type, shape);
  }

  /** Where its segment starts in a file that can be read by explicit I/O, if it is in one. */
  public MappedFiles.@Nullable Place place() {
    MappedFiles.Place place = MappedFiles.locate(segment);
    return place != null && place.offset() % Float.BYTES == 0 ? place : null;
  }

  /** The distance between neighbours along an axis. */
  public long stride(int axis) {
    return axis == 0 ? rowStride : columnStride;
  }

  private long reach(int axis) {
    return Math.multiplyExact(stride(axis), (axis == 0 ? shape.rows() : shape.columns()) - 1);
  }

  private long least() {
    return Math.addExact(offset + Math.min(0, reach(0)), Math.min(0, reach(1)));
  }

  private long greatest() {
    return Math.addExact(Math.addExact(offset, Math.max(0, reach(0))), Math.max(0, reach(1)));
  }

  /** Refuses memory that workers cannot write, or in which two elements share a place. */
  public void requireWritable() {
    int minor = minorAxis();
    boolean distinct =
        (extent(minor) == 1 || stride(minor) != 0)
            && (extent(1 - minor) == 1 || Math.abs(stride(1 - minor)) > Math.abs(reach(minor)));
    if (segment.isReadOnly() || !distinct) {
      throw new InputException(
          name + " cannot be written: " + (distinct ? "it is read-only" : "its strides overlap"));
    }
  }

  private int extent(int axis) {
    return axis == 0 ? shape.rows() : shape.columns();
  }

  private int minorAxis() {
    return Math.abs(rowStride) < Math.abs(columnStride) ? 0 : 1;
  }

  /** Whether the two may share a byte. Blocks side by side in one matrix do not. */
  public boolean overlaps(StridedArray other) {
    if (segment.asOverlappingSlice(other.segment).isEmpty()) {
      return segment.isMapped() && MappedFiles.overlap(span(), other.span());
    }
    MemorySegment own = span();
    MemorySegment theirs = other.span();
    if (own.asOverlappingSlice(theirs).isEmpty()) {
      return false;
    }
    long period = Math.abs(stride(1 - minorAxis())) * type.bytes();
    if (period == 0
        || period != Math.abs(other.stride(1 - other.minorAxis())) * other.type.bytes()) {
      return true;
    }
    long shift = Math.floorMod(theirs.address() - own.address(), period);
    return shift < lineBytes() || shift + other.lineBytes() > period;
  }

  private long lineBytes() {
    return (Math.abs(reach(minorAxis())) + 1) * type.bytes();
  }

  private MemorySegment span() {
    return segment.asSlice(least() * type.bytes(), (greatest() - least() + 1) * type.bytes());
  }
}
