package dev.redblue.kernels.internal.stencil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A tile along one axis of the grid. Cuts at a halo's depth on either side of each border between
 * tiles divide the axis into parts, and the grid travels between tiles as the rectangles of parts.
 *
 * @param firstPart the number, along the whole axis, of the first part that the tile reads
 * @param cuts the borders of the parts that it reads: the halo before, its own, the halo after
 * @param atStart whether it starts at the grid's edge, and so has no halo before
 * @param atEnd whether it ends there
 */
record Span(int firstPart, int[] cuts, boolean atStart, boolean atEnd) {
  /** Equal tiles of at most {@code tile}, which must be at least twice the depth. */
  static List<Span> along(int length, int tile, int depth) {
    int tiles = Math.ceilDiv(length, tile);
    int[] borders = new int[tiles + 1];
    Arrays.setAll(borders, i -> (int) ((long) length * i / tiles));
    IntStream inner =
        Arrays.stream(borders, 1, tiles).flatMap(at -> IntStream.of(at - depth, at, at + depth));
    int[] all = IntStream.concat(IntStream.of(0, length), inner).sorted().distinct().toArray();
    List<Span> spans = new ArrayList<>();
    for (int i = 0; i < tiles; i++) {
      boolean atStart = i == 0;
      boolean atEnd = i == tiles - 1;
      int first = Arrays.binarySearch(all, borders[i]) - (atStart ? 0 : 1);
      int last = Arrays.binarySearch(all, borders[i + 1]) + (atEnd ? 0 : 1);
      spans.add(new Span(first, Arrays.copyOfRange(all, first, last + 1), atStart, atEnd));
    }
    return spans;
  }

  /** The deepest halo that every tile has room for on both sides. */
  static int deepest(int length, int tile) {
    int tiles = Math.ceilDiv(length, tile);
    return tiles == 1 ? Integer.MAX_VALUE : length / tiles / 2;
  }

  int parts() {
    return cuts.length - 1;
  }

  int size(int part) {
    return cuts[part + 1] - cuts[part];
  }

  /** Where a part starts, counting from the start of the halo before. */
  int column(int part) {
    return cuts[part] - cuts[0];
  }

  int firstOwn() {
    return atStart ? 0 : 1;
  }

  /** The part after its last own. */
  int endOwn() {
    return atEnd ? parts() : parts() - 1;
  }

  int ownStart() {
    return cuts[firstOwn()];
  }

  int ownEnd() {
    return cuts[endOwn()];
  }

  /** Its length with the halos. */
  int extent() {
    return cuts[parts()] - cuts[0];
  }

  /** Where the elements start that are needed with so many steps to go. */
  int neededStart(int remaining) {
    return atStart ? cuts[0] : ownStart() - remaining;
  }

  /** Where they end. */
  int neededEnd(int remaining) {
    return atEnd ? cuts[parts()] : ownEnd() + remaining;
  }
}
