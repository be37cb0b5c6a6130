package dev.redblue.kernels.internal.fft;

import dev.redblue.kernels.internal.phases.PhasedTiling;
import dev.redblue.runtime.Node;
import dev.redblue.runtime.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A transform cut into blocks of {@code tile} lines. */
final class FftTiling extends PhasedTiling {
  private static final IntUnaryOperator IN_ORDER = IntUnaryOperator.identity();

  private final FftWorkload transform;
  private final Digits digits;
  private final List<@Nullable Port> ports = new ArrayList<>();

  /** An input or an output. An input with constants reads those, not the operand. */
  private record Port(
      Window window, int length, IntUnaryOperator position, @Nullable MemorySegment constants) {}

  FftTiling(FftWorkload transform, Digits digits, long fastMemory) {
    super(digits.width(), fastMemory);
    this.transform = transform;
    this.digits = digits;
  }

  @Override
  protected void build() {
    if (transform.isConvolution()) {
      buildConvolution(Chirp.of(transform.rows() * transform.columns(), transform.inverse()));
    } else {
      buildDirect();
    }
  }

  /** The transform as one pass for each digit. */
  private void buildDirect() {
    Passes passes = new Passes(graph, digits, "pass", transform.inverse());
    IntUnaryOperator position = passes.firstLine()::position;
    for (int block = 0; block < passes.inputBlocks(); block++) {
      Port port = new Port(passes.input(block), (int) digits.blockLength(0), position, null);
      scheduler.add(0, passes.first(block, input("x[" + block + "]", port)));
    }
    int phase = passes.middle(scheduler, 1);
    for (int block = 0; block < passes.outputBlocks(); block++) {
      scheduler.add(phase, List.of(output(passes.last(block), passes.output(block))));
    }
  }

  /**
   * The transform of a length as a convolution of the digits' length. The backward transform takes
   * the digits in reverse, so its first pass works on the blocks that the forward one ends with.
   */
  private void buildConvolution(Chirp chirp) {
    MemorySegment factors = MemorySegment.ofArray(chirp.factors());
    MemorySegment filter = MemorySegment.ofArray(chirp.filter());
    Passes forward = new Passes(graph, digits, "forward", false);
    Passes backward = new Passes(graph, digits.reversed(), "backward", true);
    for (int block = 0; block < forward.inputBlocks(); block++) {
      Port port = new Port(forward.input(block), (int) digits.blockLength(0), IN_ORDER, null);
      Node x = input("x[" + block + "]", port);
      Node chirped = times(x, "chirp", factors, port.window(), forward.firstLine()::position);
      scheduler.add(0, concat(List.of(chirped), forward.first(block, chirped)));
    }
    int phase = forward.middle(scheduler, 1);
    for (int block = 0; block < forward.outputBlocks(); block++) {
      Node spectrum = forward.last(block);
      Window window = forward.output(block);
      Node filtered = times(spectrum, "filter", filter, window, backward.firstLine()::position);
      scheduler.add(phase, concat(List.of(spectrum, filtered), backward.first(block, filtered)));
    }
    phase = backward.middle(scheduler, phase + 1);
    for (int block = 0; block < backward.outputBlocks(); block++) {
      Node convolved = backward.last(block);
      Node result = times(convolved, "chirp", factors, backward.output(block), IN_ORDER);
      scheduler.add(phase, List.of(convolved, output(result, backward.output(block))));
    }
  }

  @Override
  public Transfer feed(List<MemorySegment> operands) {
    graph();
    MemorySegment operand = operands.getFirst();
    return (node, memory, at) -> {
      Port port = port(node);
      MemorySegment source = port.constants() == null ? operand : port.constants();
      port.window().read(source, memory, at, port.length(), port.position());
    };
  }

  @Override
  public Transfer drain(MemorySegment result) {
    graph();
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
