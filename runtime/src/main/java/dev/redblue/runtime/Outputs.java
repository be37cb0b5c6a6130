package dev.redblue.runtime;

import dev.redblue.runtime.support.Quantities;
import dev.redblue.scheduler.InputException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** The values of a graph's outputs after one run. The arrays are the caller's to keep. */
public final class Outputs {
  private static final int PRINTED = 4;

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
          ("node %s is no output of this plan: outputs are the nodes of its graph that none reads"
                  + " and that are neither carried nor resident")
              .formatted(node));
    }
    return value;
  }

  /** What the workers timed and counted. */
  public Measurement measurement() {
    return measurement;
  }

  /** The first outputs with their first values, and the time of the run. */
  @Override
  public String toString() {
    StringJoiner list =
        new StringJoiner(", ", ": ", values.size() > PRINTED ? ", ..." : "").setEmptyValue("");
    values.keySet().stream()
        .sorted(Comparator.comparingInt(Node::id))
        .limit(PRINTED)
        .forEach(node -> list.add(node + " = " + print(get(node))));
    return Quantities.count(values.size(), "output")
        + " in "
        + Quantities.seconds(measurement.seconds())
        + list;
  }

  private static String print(double[] value) {
    String end =
        value.length > PRINTED ? ", ... " + Quantities.count(value.length, "value") + "]" : "]";
    return Arrays.stream(value)
        .limit(PRINTED)
        .mapToObj(Double::toString)
        .collect(Collectors.joining(", ", "[", end));
  }
}
