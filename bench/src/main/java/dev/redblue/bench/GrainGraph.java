package dev.redblue.bench;

import dev.redblue.runtime.Frame;
import dev.redblue.runtime.Node;
import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.Transfer;
import dev.redblue.scheduler.Hints;
import java.util.Arrays;

/**
 * A stencil in one dimension whose tasks have a chosen size. A task reads its own column and both
 * neighbours at the step before, so no thread can run ahead and every step costs a hand-over.
 */
final class GrainGraph {
  final TaskGraph graph = new TaskGraph();
  final Hints scheduler = new Hints();
  private final int columns;
  private final int steps;
  private final int iterations;

  GrainGraph(int columns, int steps, int iterations) {
    this.columns = columns;
    this.steps = steps;
    this.iterations = iterations;
    RawKernel kernel = this::compute;
    Node[] row = new Node[columns];
    Arrays.setAll(row, column -> graph.input("start" + column, 1));
    for (int step = 0; step < steps; step++) {
      Node[] before = row.clone();
      for (int column = 0; column < columns; column++) {
        Node[] inputs =
            Arrays.copyOfRange(before, Math.max(0, column - 1), Math.min(columns, column + 2));
        row[column] = graph.rawNode(step + "," + column, 1, kernel, inputs).work(iterations);
        scheduler.add(step, column, row[column].id());
      }
    }
  }

  Transfer feed() {
    return (node, memory, at) -> memory[at] = start(node);
  }

  Transfer drain(double[] result) {
    return (node, memory, at) -> result[node % columns] = memory[at];
  }

  /** The same tasks in a plain loop on one thread, which is what efficiency is measured against. */
  void evaluate(double[] row) {
    Arrays.setAll(row, this::start);
    for (int step = 0; step < steps; step++) {
      double left = 0;
      for (int column = 0; column < columns; column++) {
        boolean last = column == columns - 1;
        double sum = left + row[column] + (last ? 0 : row[column + 1]);
        left = row[column];
        row[column] = iterate(sum / (1 + (column > 0 ? 1 : 0) + (last ? 0 : 1)));
      }
    }
  }

  private double start(int column) {
    return (column + 1.0) / (columns + 2.5);
  }

  private void compute(Frame frame) {
    double sum = 0;
    for (int input = 0; input < frame.inputs(); input++) {
      sum += frame.memory()[frame.input(input)];
    }
    frame.memory()[frame.output()] = iterate(sum / frame.inputs());
  }

  /** The logistic map is chaotic, so a result shows any iteration that was left out. */
  private double iterate(double start) {
    double value = start;
    for (int i = 0; i < iterations; i++) {
      value = 3.99 * value * (1 - value);
    }
    return value;
  }
}
