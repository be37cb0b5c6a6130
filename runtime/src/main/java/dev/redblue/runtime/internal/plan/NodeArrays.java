package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.Node;
import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.scheduler.InputException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Transfers between a plan and an array for each node. */
public record NodeArrays(List<Node> nodes, TaskTable tasks) {
  /** Refuses inputs that are missing, of the wrong length, or none of this graph's. */
  public Transfer feed(Map<Node, double[]> inputs) {
    double[][] byId = new double[nodes.size()][];
    inputs.forEach(
        (node, value) -> {
          if (node.id() >= nodes.size() || !nodes.get(node.id()).equals(node)) {
            throw new InputException("node " + node + " is not of the graph that was planned");
          }
          if (!tasks.isInput(node.id())) {
            throw new InputException("node " + node + " is computed, so it takes no value");
          }
          if (value != null && value.length != node.length()) {
            throw new InputException(
                "input %s needs %d values, not %d".formatted(node, node.length(), value.length));
          }
          byId[node.id()] = value;
        });
    for (Node node : nodes) {
      if (tasks.isInput(node.id()) && !tasks.residence().keeps(node.id())) {
        valueOf(node.id(), byId);
      }
    }
    return (node, memory, offset) ->
        System.arraycopy(valueOf(node, byId), 0, memory, offset, byId[node].length);
  }

  private double[] valueOf(int node, double[][] byId) {
    if (byId[node] == null) {
      throw new InputException("input " + nodes.get(node) + " has no value");
    }
    return byId[node];
  }

  /** The numbers of resident inputs. */
  public int[] residents(Collection<Node> wanted) {
    for (Node node : wanted) {
      if (!tasks.residence().inputs().get(node.id()) || !nodes.get(node.id()).equals(node)) {
        throw new InputException("node " + node + " is no resident input of this plan");
      }
    }
    return wanted.stream().mapToInt(Node::id).distinct().toArray();
  }

  public Map<Node, double[]> newOutputs() {
    Map<Node, double[]> outputs = new HashMap<>();
    for (Node node : nodes) {
      if (tasks.isOutput(node.id()) && !tasks.residence().keeps(node.id())) {
        outputs.put(node, new double[node.length()]);
      }
    }
    return outputs;
  }

  public Transfer drain(Map<Node, double[]> outputs) {
    return (node, memory, offset) ->
        System.arraycopy(memory, offset, outputs.get(nodes.get(node)), 0, tasks.lengths()[node]);
  }
}
