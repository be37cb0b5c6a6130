package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;

/** A random graph with plain, resident and carried inputs, and its serial evaluation run by run. */
final class RandomState {
  private static final int INPUTS = 6;

  final TaskGraph graph = new TaskGraph();

  private final SplittableRandom random;
  private final List<Node> residents = new ArrayList<>();
  private final Map<Node, Node> carried = new HashMap<>();
  private final Set<Node> read = new HashSet<>();
  private final double[][] inputs = new double[INPUTS][];
  private final AtomicInteger failing = new AtomicInteger(-1);
  private boolean fed;

  RandomState(SplittableRandom random) {
    this.random = random;
    for (int input = 0; input < INPUTS; input++) {
      inputs[input] = random.doubles(random.nextInt(30)).toArray();
      graph.input("in" + input, inputs[input].length);
    }
    for (int inner = random.nextInt(1, 20); inner > 0; inner--) {
      addComputed(random.nextInt(30), graph.size());
    }
    int readable = graph.size();
    for (Node input : List.copyOf(graph.nodes().subList(0, INPUTS))) {
      int kind = random.nextInt(3);
      if (kind == 1) {
        residents.add(input.resident());
      } else if (kind == 2) {
        Node output = addComputed(input.length(), readable);
        graph.carry(output, input);
        carried.put(output, input);
        residents.add(input);
      }
    }
  }

  private Node addComputed(int length, int readable) {
    Node[] arguments =
        random
            .ints(random.nextInt(4), 0, readable)
            .mapToObj(graph.nodes()::get)
            .toArray(Node[]::new);
    read.addAll(List.of(arguments));
    int id = graph.size();
    boolean inPlace = arguments.length > 0 && arguments[0].length() == length;
    return graph.rawNode("n" + id, length, new Hashing(id, inPlace ? 0 : -1, failing), arguments);
  }

  private record Hashing(int id, int updates, AtomicInteger failing) implements RawKernel {
    @Override
    public void compute(Frame frame) {
      double[][] arguments = new double[frame.inputs()][];
      Arrays.setAll(
          arguments,
          i ->
              Arrays.copyOfRange(
                  frame.memory(), frame.input(i), frame.input(i) + frame.inputLength(i)));
      double[] value = value(id, arguments, frame.outputLength());
      System.arraycopy(value, 0, frame.memory(), frame.output(), value.length);
      if (failing.compareAndSet(id, -1)) {
        throw new IllegalStateException("as the test asked");
      }
    }
  }

  private static double[] value(int id, double[][] arguments, int length) {
    return new SplittableRandom(31L * Arrays.deepHashCode(arguments) + id)
        .doubles(length)
        .toArray();
  }

  /** Has one kernel throw, once. */
  void failNextRun() {
    failing.set(random.nextInt(INPUTS, graph.size()));
  }

  /** Draws new plain inputs, and replaces a few of the plan's resident ones. */
  void changeInputs(Plan plan) {
    fed = true;
    List<Node> replaced = residents.stream().filter(_ -> random.nextInt(5) == 0).toList();
    for (Node input : graph.nodes().subList(0, INPUTS)) {
      if (!residents.contains(input) || replaced.contains(input)) {
        inputs[input.id()] = random.doubles(input.length()).toArray();
      }
    }
    plan.load(feed(replaced), replaced);
  }

  /** After the first load, it fails if it is asked for a resident input. */
  Transfer feed() {
    return feed(fed ? List.of() : residents);
  }

  private Transfer feed(List<Node> lacking) {
    return (node, memory, offset) -> {
      Node input = graph.nodes().get(node);
      assertThat(!residents.contains(input) || lacking.contains(input)).isTrue();
      System.arraycopy(inputs[node], 0, memory, offset, input.length());
    };
  }

  Transfer drain(double[][] found) {
    return (node, memory, at) ->
        found[node] = Arrays.copyOfRange(memory, at, at + graph.nodes().get(node).length());
  }

  /** Evaluates one run, and returns by node number what its drain must get. */
  double[][] advance() {
    double[][] values = Arrays.copyOf(inputs, graph.size());
    double[][] outputs = new double[graph.size()][];
    for (Node node : graph.nodes()) {
      if (node.id() >= INPUTS) {
        double[][] arguments =
            node.inputs().stream().map(input -> values[input.id()]).toArray(double[][]::new);
        values[node.id()] = value(node.id(), arguments, node.length());
      }
      if (!read.contains(node) && !carried.containsKey(node) && !residents.contains(node)) {
        outputs[node.id()] = values[node.id()];
      }
    }
    carried.forEach((output, input) -> inputs[input.id()] = values[output.id()]);
    return outputs;
  }

  double[][] residents() {
    double[][] expected = new double[INPUTS][];
    residents.forEach(node -> expected[node.id()] = inputs[node.id()]);
    return expected;
  }

  double[][] residentsOf(Plan plan) {
    double[][] found = new double[INPUTS][];
    plan.read(drain(found), residents);
    return found;
  }
}
