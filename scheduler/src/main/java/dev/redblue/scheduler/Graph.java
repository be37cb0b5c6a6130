package dev.redblue.scheduler;

import dev.redblue.scheduler.internal.Adjacency;
import dev.redblue.scheduler.internal.DepthFirstOrder;
import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An immutable directed acyclic graph with weights. Nodes are numbered from 0. */
public final class Graph {
  private final long[] work;
  private final long[] size;
  private final long[] traffic;
  private final @Nullable String[] names;
  private final BitSet computedOnce;
  private final Adjacency inputs;
  private final Adjacency consumers;
  private final int[] order;
  private final long totalWork;
  private final int largestNode;

  private Graph(Builder builder) {
    int nodes = builder.nodes;
    work = Arrays.copyOf(builder.work, nodes);
    size = Arrays.copyOf(builder.size, nodes);
    traffic = Arrays.copyOf(builder.traffic, nodes);
    names = builder.names.clone();
    computedOnce = (BitSet) builder.computedOnce.clone();
    totalWork = total("work", work);
    total("size", size);
    total("traffic", traffic);
    inputs = new Adjacency(nodes, builder.targets, builder.origins);
    consumers = new Adjacency(nodes, builder.origins, builder.targets);
    order = DepthFirstOrder.of(nodes, inputs, this::name, CycleException::new);
    int largest = -1;
    long most = -1;
    for (int node = 0; node < nodes; node++) {
      long footprint = footprint(node);
      if (footprint > most) {
        most = footprint;
        largest = node;
      }
    }
    largestNode = largest;
  }

  /** Starts an empty graph. */
  public static Builder builder() {
    return new Builder();
  }

  /** The number of nodes. */
  public int nodes() {
    return work.length;
  }

  /** The number of edges. */
  public int edges() {
    return inputs.edges();
  }

  /** What computing the node costs. */
  public long work(int node) {
    return work[node];
  }

  /** What the node takes of fast memory. */
  public long size(int node) {
    return size[node];
  }

  /** What moving the node costs, in units of g. */
  public long traffic(int node) {
    return traffic[node];
  }

  /** The node's name, or its number if it has none. */
  public String name(int node) {
    String name = node < names.length ? names[node] : null;
    return name == null ? Integer.toString(node) : name;
  }

  /** Whether the node must not be computed twice, whatever the rules allow. */
  public boolean computedOnce(int node) {
    return computedOnce.get(node);
  }

  /** The number of the node's inputs. */
  public int inDegree(int node) {
    return inputs.degree(node);
  }

  /** One of the node's inputs, for an index below its in-degree. */
  public int input(int node, int index) {
    return inputs.neighbour(node, index);
  }

  /** The number of nodes that read the node. */
  public int outDegree(int node) {
    return consumers.degree(node);
  }

  /** One of the nodes that read the node, for an index below its out-degree. */
  public int consumer(int node, int index) {
    return consumers.neighbour(node, index);
  }

  /** A new array of all nodes, each after its inputs. */
  public int[] topologicalOrder() {
    return order.clone();
  }

  /** The work of all nodes. */
  public long totalWork() {
    return totalWork;
  }

  /** The size of the node and its inputs together. */
  public long footprint(int node) {
    long footprint = size[node];
    for (int i = 0; i < inputs.degree(node); i++) {
      footprint += size[inputs.neighbour(node, i)];
    }
    return footprint;
  }

  /** The node with the largest footprint, or -1 in the empty graph. */
  public int largestNode() {
    return largestNode;
  }

  /** The least fast memory under which the graph can be pebbled. */
  public long leastMemory() {
    return largestNode < 0 ? 0 : footprint(largestNode);
  }

  /** A hash of the edges and weights, the same in every release. Names do not count. */
  public String fingerprint() {
    long hash = mix(nodes());
    for (int node = 0; node < nodes(); node++) {
      long inputSet = 0;
      for (int i = 0; i < inDegree(node); i++) {
        inputSet += mix(input(node, i));
      }
      hash = mix(mix(mix(mix(hash + work[node]) + size[node]) + traffic[node]) + inputSet);
    }
    return HexFormat.of().toHexDigits(hash);
  }

  private static long mix(long value) {
    long mixed = (value + 1) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L;
    return mixed ^ (mixed >>> 29);
  }

  private static long total(String weight, long[] values) {
    long total = 0;
    for (long value : values) {
      if (value > Limits.TOTAL_WEIGHT - total) {
        throw new InputException(
            "the graph's total " + weight + " is above the limit of " + Limits.TOTAL_WEIGHT);
      }
      total += value;
    }
    return total;
  }

  /** Collects nodes and edges in any order. An edge given twice counts once. */
  public static final class Builder {
    private long[] work = new long[8];
    private long[] size = new long[8];
    private long[] traffic = new long[8];
    private @Nullable String[] names = new String[0];
    private final BitSet computedOnce = new BitSet();
    private final IntList origins = new IntList();
    private final IntList targets = new IntList();
    private int nodes;

    private Builder() {}

    /** Adds a node whose weights are all 1, and returns its number. */
    public int addNode() {
      return addNode(1, 1, 1);
    }

    /** Adds a node and returns its number. */
    public int addNode(long nodeWork, long nodeSize, long nodeTraffic) {
      if (nodes == Limits.NODES) {
        throw new InputException("a graph may have at most " + Limits.NODES + " nodes");
      }
      if (nodes == work.length) {
        int room = nodes + nodes / 2;
        work = Arrays.copyOf(work, room);
        size = Arrays.copyOf(size, room);
        traffic = Arrays.copyOf(traffic, room);
      }
      store(nodes, nodeWork, nodeSize, nodeTraffic);
      return nodes++;
    }

    /** Replaces a node's weights. */
    public Builder weights(int node, long nodeWork, long nodeSize, long nodeTraffic) {
      store(Objects.checkIndex(node, nodes), nodeWork, nodeSize, nodeTraffic);
      return this;
    }

    /** Names a node. */
    public Builder name(int node, String name) {
      if (Objects.checkIndex(node, nodes) >= names.length) {
        names = Arrays.copyOf(names, work.length);
      }
      names[node] = name;
      return this;
    }

    /** Forbids computing a node twice. */
    public Builder computeOnce(int node) {
      computedOnce.set(Objects.checkIndex(node, nodes));
      return this;
    }

    /** Makes one node an input of another. */
    public Builder addEdge(int input, int consumer) {
      if (origins.size() == Limits.EDGES) {
        throw new InputException("a graph may have at most " + Limits.EDGES + " edges");
      }
      Objects.checkIndex(consumer, nodes);
      origins.add(Objects.checkIndex(input, nodes));
      targets.add(consumer);
      return this;
    }

    /** The number of nodes so far. */
    public int nodes() {
      return nodes;
    }

    /**
     * Finishes the graph.
     *
     * @throws CycleException if it has a cycle
     */
    public Graph build() {
      return new Graph(this);
    }

    private void store(int node, long nodeWork, long nodeSize, long nodeTraffic) {
      if (nodeWork < 0 || nodeSize < 0 || nodeTraffic < 0) {
        throw new InputException("node " + node + " has a negative weight");
      }
      work[node] = nodeWork;
      size[node] = nodeSize;
      traffic[node] = nodeTraffic;
    }
  }
}
