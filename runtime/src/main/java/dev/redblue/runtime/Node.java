package dev.redblue.runtime;

import dev.redblue.scheduler.InputException;
import org.jspecify.annotations.Nullable;

/** A node of a {@link TaskGraph}: a name, and a value of a fixed number of doubles. */
public final class Node {
  /** Guessing too little would put a graph of slow kernels on one shade. */
  private static final int LEAST_GUESSED_WORK = 10_000;

  final TaskGraph graph;
  final @Nullable RawKernel kernel;
  final int[] inputs;
  long work;
  boolean once;
  boolean resident;

  /** The input that takes this value for the next run, or -1. */
  int carriedTo = -1;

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

  /**
   * Says how much work the node is beside the others, roughly in floating-point operations. The
   * default is its length, and 10,000 at least; {@link Plan#calibrate} finds the truth.
   */
  public Node work(long amount) {
    if (amount < 0) {
      throw new InputException("node " + name + " cannot have negative work: " + amount);
    }
    work = amount;
    return this;
  }

  /** Has the node computed exactly once in each run, for a kernel that is not pure. */
  public Node computeOnce() {
    once = true;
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
    return this;
  }

  @Override
  public String toString() {
    return name;
  }
}
