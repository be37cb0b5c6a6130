package dev.redblue.kernels.internal.reduction;

import dev.redblue.array.ElementType;
import dev.redblue.array.Operation;
import dev.redblue.array.RowMajor;
import dev.redblue.array.Tiler;
import dev.redblue.array.Window;
import dev.redblue.kernels.internal.reduction.ReduceKernel.Direction;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Reduces a real array along an axis to a vector, or whole to a scalar. Each part of the result is
 * a chain through the tiles that it covers. Where there are few such chains, they are cut into one
 * run for each shade, and the runs' results are combined. {@link Reducer#DOT} takes its weights as
 * a second operand, a row.
 *
 * @param axis the axis that disappears, or {@link #WHOLE}
 */
public record Reduction(Reducer reducer, ElementType type, int axis) implements Operation {
  /** Stands for both axes. */
  public static final int WHOLE = -1;

  /** With so many chains for each shade, they share out evenly as they are. */
  private static final int PLENTY = 4;

  @Override
  public String name() {
    return reducer.name().toLowerCase(Locale.ROOT) + (axis == WHOLE ? "" : axis);
  }

  @Override
  public boolean readsLines(int operand, int along) {
    return operand == 0 && along == axis;
  }

  @Override
  public void lay(Tiler tiler) {
    Map<Integer, List<Window>> chains = new TreeMap<>();
    for (Window window : tiler.rectangles(0)) {
      int start = axis == WHOLE ? 0 : window.start(1 - axis);
      chains.computeIfAbsent(start, _ -> new ArrayList<>()).add(window);
    }
    int runs = chains.size() >= PLENTY * tiler.shades() ? 1 : tiler.shades();
    lay(tiler, chains.values(), runs);
  }

  /** Run by run, so that neighbouring tasks read neighbouring tiles. */
  private void lay(Tiler tiler, Collection<List<Window>> chains, int runs) {
    List<List<Integer>> partials =
        chains.stream().<List<Integer>>map(_ -> new ArrayList<>()).toList();
    for (int run = 0; run < runs; run++) {
      int number = 0;
      for (List<Window> chain : chains) {
        int from = (int) ((long) chain.size() * run / runs);
        int to = (int) ((long) chain.size() * (run + 1) / runs);
        if (from < to) {
          partials.get(number).add(reduce(tiler, chain.subList(from, to)));
        }
        number++;
      }
    }
    int number = 0;
    for (List<Window> chain : chains) {
      Window window = resultOf(chain.getFirst());
      RowMajor layout = layoutOf(chain.getFirst());
      List<Integer> parts = partials.get(number++);
      int result = parts.getFirst();
      tiler.task(1);
      for (int part : parts.subList(1, parts.size())) {
        CombineKernel kernel =
            new CombineKernel(
                reducer == Reducer.DOT ? Reducer.SUM : reducer, layout.type().isSingle());
        result =
            tiler.node(
                window.toString(), layout.length(), 8L * layout.length(), kernel, result, part);
      }
      tiler.write(result, window, layout);
    }
  }

  private int reduce(Tiler tiler, List<Window> run) {
    tiler.task(0);
    int length = layoutOf(run.getFirst()).length();
    int result = -1;
    for (Window window : run) {
      RowMajor layout = RowMajor.of(type, window);
      int tile = tiler.read(0, window, layout);
      ReduceKernel kernel =
          new ReduceKernel(reducer, direction(window), layout, window.lanes(), result < 0);
      IntStream.Builder inputs = IntStream.builder().add(tile);
      if (reducer == Reducer.DOT) {
        Window weights = along(window, axis);
        inputs.add(tiler.read(1, weights, RowMajor.of(type, weights)));
      }
      if (result >= 0) {
        inputs.add(result);
      }
      result =
          tiler.node(window.toString(), length, kernel.work(), kernel, inputs.build().toArray());
    }
    return result;
  }

  private Direction direction(Window window) {
    if (resultOf(window).lanes() == 1 && reducer != Reducer.DOT) {
      return Direction.BOTH;
    }
    return window.laneAxis() == axis ? Direction.ACROSS : Direction.DOWN;
  }

  private Window resultOf(Window window) {
    if (axis == WHOLE) {
      return Window.of(0, 0, 1, 1);
    }
    return along(window, 1 - axis);
  }

  /** The part of a row that a window spans along an axis. */
  private static Window along(Window window, int axis) {
    int start = window.start(axis);
    return Window.of(0, start, 1, (int) window.end(axis) - start);
  }

  private RowMajor layoutOf(Window window) {
    return RowMajor.of(
        direction(window) == Direction.DOWN ? type : ElementType.FLOAT64, resultOf(window));
  }
}
