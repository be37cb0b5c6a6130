package dev.redblue.cli;

import dev.redblue.scheduler.Cost;
import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.support.Messages;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A command's result twice over: labelled lines for a person, and keys for {@code --json}. */
public final class Summary {
  private final Map<String, String> lines = new LinkedHashMap<>();
  private final Map<String, @Nullable Object> keys = new LinkedHashMap<>();

  /** Starts an empty summary. */
  public Summary() {}

  /** Adds a line for a person. */
  public Summary line(String label, String text) {
    lines.put(label, text);
    return this;
  }

  /** Adds a key of the JSON object. */
  public Summary key(String name, @Nullable Object value) {
    keys.put(name, value);
    return this;
  }

  /** Adds a graph's nodes and edges. */
  public Summary graph(Graph graph) {
    String size = Units.count(graph.nodes(), "node") + ", " + Units.count(graph.edges(), "edge");
    return line("graph", size).key("nodes", graph.nodes()).key("edges", graph.edges());
  }

  /** Adds k, r, g and L. */
  public Summary machine(Machine machine) {
    return line(
            "machine",
            "k = %d, r = %d, g = %s, L = %s"
                .formatted(
                    machine.shades(),
                    machine.memory(),
                    Units.number(machine.g()),
                    Units.number(machine.latency())))
        .key("k", machine.shades())
        .key("r", machine.memory())
        .key("g", machine.g())
        .key("L", machine.latency());
  }

  /** Adds a cost with its parts. */
  public Summary cost(Cost cost, int supersteps) {
    Map<String, Double> parts = new LinkedHashMap<>();
    parts.put("work", cost.work());
    parts.put("save", cost.save());
    parts.put("load", cost.load());
    parts.put("exchange", cost.exchange());
    parts.put("latency", cost.latency());
    StringJoiner sum = new StringJoiner(" + ", " = ", "").setEmptyValue("");
    parts.forEach(
        (name, part) -> {
          if (part > 0) {
            sum.add(name + " " + Units.number(part));
          }
        });
    return line("cost", Units.number(cost.total()) + sum)
        .line("surplus", Units.number(cost.surplus()))
        .line("supersteps", "%,d".formatted(supersteps))
        .key("cost", cost.total())
        .key("costParts", parts)
        .key("surplusCost", cost.surplus())
        .key("supersteps", supersteps);
  }

  /** Adds a strategy's peak of slow memory, in its graph's units of size. */
  Summary slowMemory(long peak) {
    return line("slow memory", "peak %,d".formatted(peak)).key("slowMemoryPeak", peak);
  }

  /** Adds a lower bound, and how far a cost lies above it. */
  public Summary bound(double lowerBound, double cost) {
    double gap = cost == lowerBound ? 0 : cost / lowerBound - 1;
    String above = Double.isFinite(gap) ? " (gap %.1f%%)".formatted(100 * gap) : "";
    return line("lower bound", Units.number(lowerBound) + above)
        .key("lowerBound", lowerBound)
        .key("gap", gap);
  }

  /** Whether the JSON object has a key. */
  public boolean has(String key) {
    return keys.containsKey(key);
  }

  /** The lines so far, by label. */
  public Map<String, String> lines() {
    return new LinkedHashMap<>(lines);
  }

  String json() {
    return Json.of(keys);
  }

  String text() {
    int width = lines.keySet().stream().mapToInt(String::length).max().orElse(0) + 2;
    StringJoiner text = new StringJoiner(System.lineSeparator());
    lines.forEach(
        (label, line) ->
            text.add(label + " ".repeat(width - label.length()) + Messages.printable(line)));
    return text.toString();
  }
}
