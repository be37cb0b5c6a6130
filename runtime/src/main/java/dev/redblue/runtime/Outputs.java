package dev.redblue.runtime;

import dev.redblue.scheduler.InputException;
import java.util.Map;

/** The values of a graph's outputs after one run. The arrays are the caller's to keep. */
public final class Outputs {
  private final Map<Node, double[]> values;
  private final Measurement measurement;

  Outputs(Map<Node, double[]> values, Measurement measurement) {
    this.values = values;
    this.measurement = measurement;
  }

  /** The value of a node that no other node reads. */
  public double[] get(Node node) {
    double[] value = values.get(node);
    if (value == null) {
      throw new InputException(
          "node %s is no output of this plan: outputs are the nodes of its graph that none reads"
              .formatted(node));
    }
    return value;
  }

  /** What the workers timed and counted. */
  public Measurement measurement() {
    return measurement;
  }
}
