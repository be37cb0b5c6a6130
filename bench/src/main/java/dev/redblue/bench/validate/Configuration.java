package dev.redblue.bench.validate;

import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.Sync;
import dev.redblue.scheduler.Schedulers;
import dev.redblue.scheduler.SearchOptions;
import java.util.Locale;

/**
 * One way to run one graph.
 *
 * @param graph the graph's name, whose first word is its family
 * @param scheduler a general scheduler's name, or {@link #OWN}
 * @param memory fast memory as a multiple of the least that works, or {@link #USUAL}
 */
record Configuration(
    String graph, String scheduler, int shades, int memory, Store store, Sync sync) {
  static final String OWN = "own";
  static final int USUAL = 0;

  /** The graph as it runs unasked in the library. */
  static Configuration of(String graph, int shades) {
    return new Configuration(graph, OWN, shades, USUAL, Store.ARENA, Sync.SUPERSTEPS);
  }

  Configuration by(String other) {
    return new Configuration(graph, other, shades, memory, store, sync);
  }

  Configuration k(int count) {
    return new Configuration(graph, scheduler, count, memory, store, sync);
  }

  Configuration r(int multiple) {
    return new Configuration(graph, scheduler, shades, multiple, store, sync);
  }

  Configuration chronicle() {
    return new Configuration(graph, scheduler, shades, memory, Store.CHRONICLE, sync);
  }

  Configuration relaxed() {
    return new Configuration(graph, scheduler, shades, memory, store, Sync.RELAXED);
  }

  /** Such as "matmul-384/greedy/k2/r4x/arena/supersteps". */
  String name() {
    String r = memory == USUAL ? "usual" : "r" + memory + "x";
    return String.join("/", graph, scheduler, "k" + shades, r, store.name(), sync.name())
        .toLowerCase(Locale.ROOT);
  }

  /** The configurations of a family share a JVM. */
  String family() {
    return graph.substring(0, graph.indexOf('-'));
  }

  PlanOptions options(Subject subject) {
    return PlanOptions.defaults()
        .withShades(shades)
        .withSync(sync)
        .withFastMemory(
            memory == USUAL ? subject.usualMemory() : memory * subject.graph().leastFastMemory())
        .withScheduler(
            scheduler.equals(OWN)
                ? subject.own()
                : Schedulers.named(scheduler, SearchOptions.DEFAULT));
  }
}
