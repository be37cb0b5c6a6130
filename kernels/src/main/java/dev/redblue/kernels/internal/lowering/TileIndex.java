package dev.redblue.kernels.internal.lowering;

import dev.redblue.array.Window;
import dev.redblue.kernels.internal.layout.Bounds;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.LongConsumer;

/** Finds, among things that have a window, those near another window. It is a uniform grid. */
final class TileIndex<T> {
  private final List<T> items;
  private final List<Bounds> bounds;
  private final long[] cell = {1, 1};
  private final Map<Long, List<Integer>> cells = new HashMap<>();

  TileIndex(List<T> items, Function<T, Window> windowOf) {
    this.items = items;
    bounds = items.stream().map(windowOf).map(Bounds::around).toList();
    for (Bounds each : bounds) {
      cell[0] = Math.max(cell[0], each.extent(0));
      cell[1] = Math.max(cell[1], each.extent(1));
    }
    for (int i = 0; i < items.size(); i++) {
      int item = i;
      forEachCell(
          bounds.get(i), key -> cells.computeIfAbsent(key, _ -> new ArrayList<>()).add(item));
    }
  }

  private void forEachCell(Bounds area, LongConsumer action) {
    for (long row = area.top() / cell[0]; row * cell[0] < area.bottom(); row++) {
      for (long column = area.left() / cell[1]; column * cell[1] < area.right(); column++) {
        action.accept(row * 0x9E3779B97F4A7C15L + column);
      }
    }
  }

  /** Those whose least rectangle meets an area, in their first order. */
  List<T> near(Bounds area) {
    Set<Integer> found = new TreeSet<>();
    forEachCell(
        area,
        key ->
            cells.getOrDefault(key, List.of()).stream()
                .filter(item -> !bounds.get(item).intersect(area).isEmpty())
                .forEach(found::add));
    return found.stream().map(items::get).toList();
  }
}
