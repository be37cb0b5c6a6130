package dev.redblue.runtime;

import dev.redblue.runtime.internal.TaskTableBuilder;
import dev.redblue.scheduler.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A node of a {@link TaskGraph}: a name, and a value of a fixed number of doubles. */
public final class Node {
  /** Guessing too little would put a graph of slow kernels on one shade. */
  private static final int LEAST_GUESSED_WORK = 10_000;

  final TaskGraph graph;
  final @Nullable RawKernel kernel;

  /** The input that takes this value for the next run, or -1. */
  int carriedTo = -1;

  private final int[] inputs;
  private long work;
  private boolean once;
  private boolean resident;
  private final int id;
  private final String name;
  private final int length;

  Node(TaskGraph graph, String name, int length, @Nullable RawKernel kernel, int[] inputs) {
    this.graph = graph;
    this.id = graph.size();
    this.name = name;
    this.length = length;
    this.kernel = kernel;
    this.inputs = inputs;
    this.work = kernel == null ? 0 : Math.max(LEAST_GUESSED_WORK, length);
  }

  /** Its number: nodes count from 0 in the order they were added, also in the plan's strategy. */
  public int id() {
    return id;
  }

  /** Its name. */
  public String name() {
    return name;
  }

  /** The number of doubles in its value. */
  public int length() {
    return length;
  }

  /** The nodes that it reads, as its kernel sees them: in order, and with repeats. */
  public List<Node> inputs() {
    return Arrays.stream(inputs).mapToObj(graph.nodes()::get).toList();
  }

  /** Its kernel, which an input lacks. A {@link Kernel} comes wrapped, and keeps its checks. */
  public Optional<RawKernel> kernel() {
    return Optional.ofNullable(kernel);
  }

  /**
   * Says how much work the node is beside the others, roughly in floating-point operations. The
   * default is its length, and 10,000 at least; {@link Plan#calibrate} finds the truth.
   */
  public Node work(long amount) {
    if (amount < 0) {
      throw new InputException("node " + name + " cannot have negative work: " + amount);
    }
    work = amount;
    graph.changed();
    return this;
  }

  /** Has the node computed exactly once in each run, for a kernel that is not pure. */
  public Node computeOnce() {
    once = true;
    graph.changed();
    return this;
  }

  /**
   * Keeps an input in slow memory from run to run, as suits a constant. A feed is asked for it only
   * while the plan's memory lacks it, and {@link Plan#load(Transfer, java.util.Collection)}
   * replaces it.
   */
  public Node resident() {
    if (kernel != null) {
      throw new InputException("node " + name + " is computed, so it cannot be resident");
    }
    resident = true;
    graph.changed();
    return this;
  }

  TaskTableBuilder.Task task() {
    return new TaskTableBuilder.Task(name, length, kernel, inputs, work, once, resident, carriedTo);
  }

  @Override
  public String toString() {
    return name;
  }
}
