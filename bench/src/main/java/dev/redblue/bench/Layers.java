package dev.redblue.bench;

import static dev.redblue.array.ElementType.FLOAT32;

import dev.redblue.array.Array;
import dev.redblue.array.Functions;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

/**
 * A perceptron in {@code float32} with constant weights: two hidden layers with bias and ReLU, and
 * an output layer with bias, all as wide as the input.
 */
final class Layers implements Computation {
  private static final int HIDDEN = 2;

  private final int rows;
  private final int width;
  private final Values input;
  private final List<Values> weights = new ArrayList<>();
  private final List<Values> biases = new ArrayList<>();

  Layers(int rows, int width) {
    this.rows = rows;
    this.width = width;
    input = Values.random(1, 1, FLOAT32, rows, width);
    for (int layer = 0; layer <= HIDDEN; layer++) {
      weights.add(Values.random(10L + layer, Math.sqrt(6.0 / width), FLOAT32, width, width));
      biases.add(Values.random(20L + layer, 0.5, FLOAT32, width));
    }
  }

  static ProgramRow row() {
    return new ProgramRow(
        "layers",
        "two hidden layers and an output layer in float32 beside OpenBLAS sgemm",
        List.of(new Row.Case("4096 x 1024", 4096, List.of())),
        Row.Target.of(Planned.END_TO_END, OpenBlas.NAME, 1.1),
        0,
        rows -> new Layers(rows, 1024));
  }

  @Override
  public Steps steps() {
    Steps steps = new Steps();
    Array x = steps.input("x", input);
    for (int layer = 0; layer <= HIDDEN; layer++) {
      x = steps.apply(Array::matmul, x, steps.constant(weights.get(layer)));
      x = steps.apply(Array::plus, x, steps.constant(biases.get(layer)));
      if (layer < HIDDEN) {
        x = steps.apply(a -> Functions.maximum(a, 0), x);
      }
    }
    return steps;
  }

  @Override
  public List<Peer> peers(Match match, Arena arena) {
    return OpenBlas.loadBesideLoops(match).map(blas -> peer(blas, arena)).stream().toList();
  }

  private Peer peer(OpenBlas blas, Arena arena) {
    MemorySegment x = Native.copyOf(arena, input.segment());
    List<MemorySegment> w = weights.stream().map(v -> Native.copyOf(arena, v.segment())).toList();
    List<MemorySegment> b = biases.stream().map(v -> Native.copyOf(arena, v.segment())).toList();
    MemorySegment hidden = Native.floats(arena, (long) rows * width);
    MemorySegment out = Native.floats(arena, (long) rows * width);
    Runnable run =
        () -> {
          multiply(blas, x, w.get(0), 0, out);
          RowLoops.addAndRectify(out, rows, width, b.get(0));
          multiply(blas, out, w.get(1), 0, hidden);
          RowLoops.addAndRectify(hidden, rows, width, b.get(1));
          // Starting from the bias takes the place of the pass in which sgemm clears its result.
          RowLoops.fill(out, rows, width, b.get(2));
          multiply(blas, hidden, w.get(2), 1, out);
        };
    return new Peer(OpenBlas.NAME, run, out);
  }

  private void multiply(
      OpenBlas blas, MemorySegment x, MemorySegment w, float beta, MemorySegment out) {
    blas.multiplyFloats(rows, width, width, 1, x, w, /* transposesB= */ false, beta, out);
  }
}
