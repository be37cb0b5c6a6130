package dev.redblue.kernels.internal.fft;

import dev.redblue.kernels.internal.phases.PhaseScheduler;
import dev.redblue.runtime.Node;
import dev.redblue.runtime.TaskGraph;
import java.util.ArrayList;
import java.util.List;

/**
 * Adds the nodes of one transform to a graph, block by block, so that the caller can put nodes of
 * its own before a first pass and after a last. Call {@link #first} for every input block, then
 * {@link #middle}, then {@link #last} for every output block.
 */
final class Passes {
  private final TaskGraph graph;
  private final Digits digits;
  private final String name;
  private final boolean inverse;
  private final FirstPass firstPass;
  private final LaterPass.Shared lastPass;

  /** By the middle digits, then the run of the first digit, then the run of the last. */
  private final Node[] pieces;

  Passes(TaskGraph graph, Digits digits, String name, boolean inverse) {
    this.graph = graph;
    this.digits = digits;
    this.name = name;
    this.inverse = inverse;
    pieces = new Node[Math.toIntExact(digits.pieces())];
    LineTransform line = LineTransform.of(digits.extents()[0]);
    firstPass = new FirstPass(line, digits.width(), inverse, (int) digits.scratch());
    lastPass = shared(digits.last());
  }

  /** The transform of the first pass, which says in what order an input block's rows stand. */
  LineTransform firstLine() {
    return firstPass.line();
  }

  int inputBlocks() {
    return digits.middles() * digits.runs(digits.last());
  }

  int outputBlocks() {
    return digits.middles() * digits.runs(0);
  }

  /** Where an input block's numbers lie in the operand, whose blocks count in row-major order. */
  Window input(int block) {
    int last = digits.last();
    int lane = block % digits.runs(last) * digits.width();
    long start = (long) (block / digits.runs(last)) * digits.extents()[last] + lane;
    int lanes = Math.min(digits.width(), digits.extents()[last] - lane);
    return new Window(
        start, digits.extents()[0], digits.product(1, last + 1), lanes, 1, digits.width());
  }

  /** Where an output block's numbers lie in the result. */
  Window output(int block) {
    int last = digits.last();
    int lane = block % digits.runs(0) * digits.width();
    long start = lane * digits.resultWeight(0);
    for (int digit = 1; digit < last; digit++) {
      start += digits.valueIn(middlesOf(block), digit) * digits.resultWeight(digit);
    }
    return new Window(
        start,
        digits.extents()[last],
        digits.resultWeight(last),
        Math.min(digits.width(), digits.extents()[0] - lane),
        digits.resultWeight(0),
        digits.width());
  }

  /** Adds an input block's first pass and its pieces, and returns those nodes. */
  List<Node> first(int block, Node input) {
    Node whole = graph.rawNode(blockName(0, block), input.length(), firstPass, input);
    int lastRuns = digits.runs(digits.last());
    int firstPiece = piece(block / lastRuns, 0, block % lastRuns);
    return cut(whole.work(firstPass.work()), firstPiece, lastRuns);
  }

  /** Adds the middle passes as phases from the given one on, and returns the phase after them. */
  int middle(PhaseScheduler scheduler, int phase) {
    int runs = digits.runs(0) * digits.runs(digits.last());
    for (int digit = 1; digit < digits.last(); digit++) {
      LaterPass.Shared shared = shared(digit);
      int stride = (int) digits.product(digit + 1, digits.last()) * runs;
      for (int piece = 0, block = 0; piece < pieces.length; piece++) {
        if (digits.valueIn(piece / runs, digit) == 0) {
          Node whole = later(shared, digit, block++, piece, stride);
          scheduler.add(phase + digit - 1, cut(whole, piece, stride));
        }
      }
    }
    return phase + digits.last() - 1;
  }

  /** Adds an output block. */
  Node last(int block) {
    int firstPiece = piece(middlesOf(block), block % digits.runs(0), 0);
    return later(lastPass, digits.last(), block, firstPiece, 1);
  }

  /** Output blocks count in the order of their frequencies, which reverses the middle digits. */
  private int middlesOf(int outputBlock) {
    int rest = outputBlock / digits.runs(0);
    int combination = 0;
    for (int digit = 1; digit < digits.last(); digit++) {
      combination = combination * digits.extents()[digit] + rest % digits.extents()[digit];
      rest /= digits.extents()[digit];
    }
    return combination;
  }

  private Node later(LaterPass.Shared shared, int digit, int block, int firstPiece, int stride) {
    int length = (int) digits.blockLength(digit);
    Node[] inputs = new Node[length / digits.pieceLength()];
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] = pieces[firstPiece + i * stride];
    }
    int middlesAndRun = firstPiece / digits.runs(digits.last());
    long frequency = 0;
    for (int earlier = digits.axisStart(digit); earlier < digit; earlier++) {
      int value =
          earlier == 0
              ? middlesAndRun % digits.runs(0) * digits.width()
              : digits.valueIn(middlesAndRun / digits.runs(0), earlier);
      frequency += value * digits.frequencyWeight(earlier);
    }
    LaterPass kernel = new LaterPass(shared, frequency);
    return graph.rawNode(blockName(digit, block), length, kernel, inputs).work(kernel.work());
  }

  private List<Node> cut(Node whole, int firstPiece, int stride) {
    List<Node> task = new ArrayList<>(List.of(whole));
    int length = digits.pieceLength();
    for (int i = 0; i < whole.length() / length; i++) {
      task.add(graph.slice(whole.name() + "." + i, whole, i * length, length));
      pieces[firstPiece + i * stride] = task.getLast();
    }
    return task;
  }

  private LaterPass.Shared shared(int digit) {
    double factor = inverse ? 1.0 / digits.product(0, digits.last() + 1) : 1;
    return new LaterPass.Shared(
        LineTransform.of(digits.extents()[digit]),
        new Roots(digits.product(digits.axisStart(digit), digit + 1)),
        digits.width(),
        digits.axisStart(digit) == 0 ? 1 : 0,
        digit == digits.last(),
        factor,
        inverse ? -factor : factor,
        (int) digits.scratch());
  }

  private int piece(int middles, int firstRun, int lastRun) {
    return (middles * digits.runs(0) + firstRun) * digits.runs(digits.last()) + lastRun;
  }

  private String blockName(int digit, int block) {
    return name + (digit + 1) + "[" + block + "]";
  }
}
