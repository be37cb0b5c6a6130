package dev.redblue.runtime;

import dev.redblue.runtime.internal.CheckedKernel;
import dev.redblue.runtime.internal.SliceKernel;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.TaskTableBuilder;
import dev.redblue.scheduler.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A computation as named nodes, each with a kernel and inputs added before it. Its outputs are the
 * nodes that no other node reads; to get another node's value, add a {@linkplain #slice slice} of
 * it. Not for use from several threads. A plan is unaffected by later changes.
 */
public final class TaskGraph {
  /** The most doubles in one value. */
  public static final int MAX_LENGTH = 1 << 30;

  private static final int LONGEST_VERSION = 1000;

  private final List<Node> nodes = new ArrayList<>();
  private final Set<Integer> carried = new HashSet<>();
  private final Set<String> names = new HashSet<>();

  private String version = "";

  /** The graph as it is now, once something has needed it. */
  private volatile @Nullable TaskTable frozen;

  /** Starts an empty graph. */
  public TaskGraph() {}

  /** Adds a node whose value of {@code length} doubles is given to each run. */
  public Node input(String name, int length) {
    return add(name, length, null);
  }

  /** Adds a node whose value of {@code length} doubles the kernel computes from the inputs. */
  public Node node(String name, int length, Kernel kernel, Node... inputs) {
    return add(name, length, new CheckedKernel(Objects.requireNonNull(kernel, name)), inputs);
  }

  /** Adds a node whose kernel works on fast memory directly. */
  public Node rawNode(String name, int length, RawKernel kernel, Node... inputs) {
    int updated = kernel.updates();
    if (updated >= inputs.length || (updated >= 0 && inputs[updated].length() != length)) {
      throw new InputException(
          "node %s updates input %d in place, but has no such input of length %d"
              .formatted(name, updated, length));
    }
    if (kernel.scratch() < 0 || kernel.scratch() > MAX_LENGTH) {
      throw new InputException("node " + name + " asks for scratch of " + kernel.scratch());
    }
    return add(name, length, kernel, inputs);
  }

  /**
   * Adds a node whose value is a part of another's. Nothing is copied where a strategy computes
   * slices that start at multiples of 8 and do not overlap, one after another in rising order, and
   * then deletes the whole.
   */
  public Node slice(String name, Node whole, int from, int length) {
    if (from < 0 || length < 0 || from > whole.length() - length) {
      throw new InputException(
          "node %s takes %d elements from %d of %s, which has %d"
              .formatted(name, length, from, whole, whole.length()));
    }
    return add(name, length, new SliceKernel(from), whole).work(0);
  }

  /**
   * Makes an output's value that of an input in the next run, without a copy. The input becomes
   * {@linkplain Node#resident resident}, and the output is no longer handed to the caller: {@link
   * Plan#read(Transfer, java.util.Collection)} reads the input. A run that fails changes no input.
   */
  public TaskGraph carry(Node output, Node input) {
    if (output.graph != this || input.graph != this) {
      throw new InputException(
          "nodes %s and %s are not both of this graph".formatted(output, input));
    } else if (output.kernel == null || input.kernel != null || output.length() != input.length()) {
      throw new InputException(
          "node %s cannot be carried to %s: that takes a computed node and an input of its length"
              .formatted(output, input));
    } else if (output.carriedTo >= 0 || !carried.add(input.id())) {
      throw new InputException("node %s or %s is carried already".formatted(output, input));
    }
    output.carriedTo = input.resident().id();
    return this;
  }

  /**
   * Names the version of the graph's kernels, in up to 1,000 characters. The runtime cannot see
   * what a lambda computes, so give it another version whenever that changes: {@link
   * PlanOptions#withResume} then refuses a store that the old kernels wrote. Versions that start
   * with "redblue: " are those of array programs.
   */
  public TaskGraph version(String name) {
    if (name.length() > LONGEST_VERSION) {
      throw new InputException(
          "a version may have %d characters, not %d".formatted(LONGEST_VERSION, name.length()));
    }
    version = name;
    changed();
    return this;
  }

  /** The nodes, by number. */
  public List<Node> nodes() {
    return Collections.unmodifiableList(nodes);
  }

  /** The number of nodes. */
  public int size() {
    return nodes.size();
  }

  /**
   * The least fast memory that works, in bytes: the largest node with its inputs, each rounded up
   * to 64 bytes, and the largest scratch.
   */
  public long leastFastMemory() {
    return freeze().leastFastMemory();
  }

  TaskTable freeze() {
    TaskTable table = frozen;
    if (table == null) {
      table = TaskTableBuilder.build(nodes.stream().map(Node::task).toList(), version);
      frozen = table;
    }
    return table;
  }

  void changed() {
    frozen = null;
  }

  private Node add(String name, int length, @Nullable RawKernel kernel, Node... inputs) {
    if (length < 0 || length > MAX_LENGTH) {
      throw new InputException(
          "node %s must have a length from 0 to %d, not %d".formatted(name, MAX_LENGTH, length));
    }
    int[] ids = new int[inputs.length];
    for (int i = 0; i < ids.length; i++) {
      if (inputs[i] == null || inputs[i].graph != this) {
        throw new InputException(
            "input %d of node %s is %s, not a node of this graph".formatted(i, name, inputs[i]));
      }
      ids[i] = inputs[i].id();
    }
    if (!names.add(Objects.requireNonNull(name, "a node needs a name"))) {
      throw new InputException("the graph already has a node named " + name);
    }
    Node node = new Node(this, name, length, kernel, ids);
    nodes.add(node);
    changed();
    return node;
  }
}
