package dev.redblue.kernels.internal.fft;

import dev.redblue.kernels.internal.phases.PhaseScheduler;
import dev.redblue.runtime.Node;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The graph of a transform, with its scheduler and the places of its inputs and outputs. */
final class FftGraph {
  private static final IntUnaryOperator IN_ORDER = IntUnaryOperator.identity();

  final TaskGraph graph = new TaskGraph();
  final PhaseScheduler scheduler = new PhaseScheduler();
  private final List<@Nullable Port> ports = new ArrayList<>();

  /** An input or an output. An input with constants reads those, not the operand. */
  private record Port(
      Window window, int length, IntUnaryOperator position, @Nullable MemorySegment constants) {}

  private FftGraph() {}

  /** The transform as one pass for each digit. */
  static FftGraph direct(Digits digits, boolean inverse) {
    FftGraph fft = new FftGraph();
    Passes passes = new Passes(fft.graph, digits, "pass", inverse);
    IntUnaryOperator position = passes.firstLine()::position;
    for (int block = 0; block < passes.inputBlocks(); block++) {
      Port port = new Port(passes.input(block), (int) digits.blockLength(0), position, null);
      fft.scheduler.add(0, passes.first(block, fft.input("x[" + block + "]", port)));
    }
    int phase = passes.middle(fft.scheduler, 1);
    for (int block = 0; block < passes.outputBlocks(); block++) {
      fft.scheduler.add(phase, List.of(fft.output(passes.last(block), passes.output(block))));
    }
    return fft;
  }

  /**
   * The transform of a length as a convolution of the digits' length. The backward transform takes
   * the digits in reverse, so its first pass works on the blocks that the forward one ends with.
   */
  static FftGraph convolution(int length, Digits digits, boolean inverse) {
    FftGraph fft = new FftGraph();
    Chirp chirp = Chirp.of(length, inverse);
    MemorySegment factors = MemorySegment.ofArray(chirp.factors());
    MemorySegment filter = MemorySegment.ofArray(chirp.filter());
    Passes forward = new Passes(fft.graph, digits, "forward", false);
    Passes backward = new Passes(fft.graph, digits.reversed(), "backward", true);
    for (int block = 0; block < forward.inputBlocks(); block++) {
      Port port = new Port(forward.input(block), (int) digits.blockLength(0), IN_ORDER, null);
      Node x = fft.input("x[" + block + "]", port);
      Node chirped = fft.times(x, "chirp", factors, port.window(), forward.firstLine()::position);
      fft.scheduler.add(0, concat(List.of(chirped), forward.first(block, chirped)));
    }
    int phase = forward.middle(fft.scheduler, 1);
    for (int block = 0; block < forward.outputBlocks(); block++) {
      Node spectrum = forward.last(block);
      Window window = forward.output(block);
      Node filtered = fft.times(spectrum, "filter", filter, window, backward.firstLine()::position);
      fft.scheduler.add(
          phase, concat(List.of(spectrum, filtered), backward.first(block, filtered)));
    }
    phase = backward.middle(fft.scheduler, phase + 1);
    for (int block = 0; block < backward.outputBlocks(); block++) {
      Node convolved = backward.last(block);
      Node result = fft.times(convolved, "chirp", factors, backward.output(block), IN_ORDER);
      fft.scheduler.add(phase, List.of(convolved, fft.output(result, backward.output(block))));
    }
    return fft;
  }

  Transfer feed(MemorySegment operand) {
    return (node, memory, at) -> {
      Port port = port(node);
      MemorySegment source = port.constants() == null ? operand : port.constants();
      port.window().read(source, memory, at, port.length(), port.position());
    };
  }

  Transfer drain(MemorySegment result) {
    return (node, memory, at) -> port(node).window().write(memory, at, result);
  }

  private Port port(int node) {
    Port port = ports.get(node);
    if (port == null) {
      throw new IllegalArgumentException("node " + node + " is neither an input nor an output");
    }
    return port;
  }

  private Node times(
      Node block, String name, MemorySegment constants, Window window, IntUnaryOperator position) {
    Port port = new Port(window, block.length(), IN_ORDER, constants);
    Node factors = input(name + " for " + block.name(), port);
    Pointwise kernel = new Pointwise(window.rows(), window.width(), position);
    return graph
        .rawNode(block.name() + " * " + name, block.length(), kernel, block, factors)
        .work(kernel.work());
  }

  private Node input(String name, Port port) {
    return register(graph.input(name, port.length()), port);
  }

  private Node output(Node node, Window window) {
    return register(node, new Port(window, node.length(), IN_ORDER, null));
  }

  private Node register(Node node, Port port) {
    while (ports.size() < node.id()) {
      ports.add(null);
    }
    ports.add(port);
    return node;
  }

  private static List<Node> concat(List<Node> first, List<Node> second) {
    List<Node> both = new ArrayList<>(first);
    both.addAll(second);
    return both;
  }
}
