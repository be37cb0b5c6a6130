package dev.redblue.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;

/**
 * A random task graph with every kind of node, its inputs, and its outputs by serial evaluation.
 * Each element depends on every element of every input, so a misplaced value shows.
 */
final class RandomTasks {
  final TaskGraph graph = new TaskGraph();
  final Map<Node, double[]> inputs = new HashMap<>();
  private final List<double[]> values = new ArrayList<>();
  private final Set<Node> read = new HashSet<>();
  private final SplittableRandom random;
  private final boolean delays;

  RandomTasks(SplittableRandom random, int nodes, int longest, boolean delays) {
    this.random = random;
    this.delays = delays;
    double inputShare = random.nextInt(4) == 0 ? 0 : 0.2;
    while (graph.size() < nodes) {
      int length = random.nextInt(random.nextInt(4) == 0 ? longest + 1 : 1 + longest / 8);
      if (random.nextDouble() < inputShare) {
        values.add(random.doubles(length).toArray());
        inputs.put(graph.input(name(), length), values.getLast());
      } else if (graph.size() > 0 && random.nextInt(8) == 0) {
        addSlices(pick());
      } else {
        addComputed(length);
      }
    }
  }

  Map<Node, double[]> outputs() {
    Map<Node, double[]> outputs = new HashMap<>();
    graph.nodes().stream()
        .filter(node -> !read.contains(node))
        .forEach(node -> outputs.put(node, values.get(node.id())));
    return outputs;
  }

  Transfer feed() {
    return (node, memory, offset) ->
        System.arraycopy(values.get(node), 0, memory, offset, values.get(node).length);
  }

  /** The outputs' values by node number, as a drain takes them from a plan. */
  double[][] read(Plan plan) {
    double[][] found = new double[graph.size()][];
    plan.read(
        (node, memory, at) ->
            found[node] = Arrays.copyOfRange(memory, at, at + values.get(node).length));
    return found;
  }

  /** What {@link #read} must find. */
  double[][] expected() {
    double[][] expected = new double[graph.size()][];
    outputs().forEach((node, value) -> expected[node.id()] = value);
    return expected;
  }

  private String name() {
    return "n" + graph.size();
  }

  private Node pick() {
    int back = random.nextInt(random.nextBoolean() ? graph.size() : Math.min(4, graph.size()));
    Node node = graph.nodes().get(graph.size() - 1 - back);
    read.add(node);
    return node;
  }

  private void addSlices(Node whole) {
    int step = random.nextBoolean() ? 8 * random.nextInt(1, 4) : random.nextInt(1, 20);
    int from = 0;
    do {
      int length = Math.min(step, whole.length() - from);
      values.add(Arrays.copyOfRange(values.get(whole.id()), from, from + length));
      graph.slice(name(), whole, from, length);
      from += step;
    } while (from < whole.length() && random.nextInt(4) > 0);
  }

  private void addComputed(int freeLength) {
    Node[] arguments = new Node[graph.size() == 0 ? 0 : random.nextInt(4)];
    Arrays.setAll(arguments, _ -> pick());
    int id = graph.size();
    int updated =
        arguments.length > 0 && random.nextBoolean() ? random.nextInt(arguments.length) : -1;
    int length = updated < 0 ? freeLength : arguments[updated].length();
    long hash = id;
    for (Node argument : arguments) {
      for (double element : values.get(argument.id())) {
        hash = mix(hash, element);
      }
    }
    double[] value = new double[length];
    fill(value, 0, length, hash);
    values.add(value);
    Node node =
        updated < 0 && random.nextBoolean()
            ? graph.node(name(), length, checked(id), arguments)
            : graph.rawNode(
                name(), length, new Raw(id, updated, random.nextInt(20), delays), arguments);
    node.work(random.nextInt(20));
    if (random.nextInt(10) == 0) {
      node.computeOnce();
    }
  }

  private static Kernel checked(int id) {
    return (in, out) -> {
      long hash = id;
      for (int input = 0; input < in.count(); input++) {
        for (int i = 0; i < in.length(input); i++) {
          hash = mix(hash, in.get(input, i));
        }
      }
      for (int i = 0; i < out.length(); i++) {
        out.set(i, out.get(i) + element(hash, i));
      }
    };
  }

  private record Raw(int id, int updates, int scratch, boolean delays) implements RawKernel {
    @Override
    public void compute(Frame frame) {
      double[] memory = frame.memory();
      Arrays.fill(memory, frame.scratch(), frame.scratch() + scratch, Double.NaN);
      long hash = id;
      for (int input = 0; input < frame.inputs(); input++) {
        for (int i = 0; i < frame.inputLength(input); i++) {
          hash = mix(hash, memory[frame.input(input) + i]);
        }
      }
      if (delays && ThreadLocalRandom.current().nextInt(16) == 0) {
        LockSupport.parkNanos(ThreadLocalRandom.current().nextInt(500_000));
      }
      fill(memory, frame.output(), frame.outputLength(), hash);
    }
  }

  private static void fill(double[] memory, int offset, int length, long hash) {
    for (int i = 0; i < length; i++) {
      memory[offset + i] = element(hash, i);
    }
  }

  private static double element(long hash, int index) {
    return (double) (mix(hash, index) >>> 11);
  }

  private static long mix(long hash, double element) {
    return Long.rotateLeft((hash ^ Double.doubleToLongBits(element)) * 0x9E3779B97F4A7C15L + 1, 29);
  }
}
