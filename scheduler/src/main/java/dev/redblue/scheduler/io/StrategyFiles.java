package dev.redblue.scheduler.io;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.io.internal.TextFile;
import dev.redblue.scheduler.io.internal.WholeFile;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * Reads and writes strategies. A file that cannot be used gives an {@link InputException} that
 * names the file and the line. A written file appears whole or not at all.
 */
public final class StrategyFiles {
  static final String MAGIC = "mpp-strategy";
  static final int VERSION = 1;

  private static final int NODES_ON_A_LINE = 32;

  private StrategyFiles() {}

  /**
   * What a strategy file holds.
   *
   * @param strategy the strategy, not yet checked
   * @param extras the header lines that are not part of the format, by their first word
   */
  public record Contents(Strategy strategy, Map<String, String> extras) {
    /** Copies the map. */
    public Contents {
      extras = Map.copyOf(extras);
    }
  }

  /** Reads a strategy, and refuses one whose fingerprint is that of another graph. */
  public static Strategy read(Path file, Graph graph) {
    return readContents(file, graph).strategy();
  }

  /** Reads a strategy with its further header lines. */
  public static Contents readContents(Path file, Graph graph) {
    try (TextFile text = TextFile.open(file)) {
      return new StrategyReader(text).read(graph);
    }
  }

  /** Writes a strategy with its graph's fingerprint. */
  public static void write(Path file, Graph graph, Strategy strategy) {
    write(file, graph, strategy, Map.of());
  }

  /**
   * Writes a strategy with further header lines. A key is a word in lower case that the format does
   * not use, and a value has no # and no line break.
   */
  public static void write(Path file, Graph graph, Strategy strategy, Map<String, String> extras) {
    extras.forEach(
        (key, value) -> {
          if (!key.matches("[a-z][a-z0-9-]*")
              || StrategyReader.isReserved(key)
              || !value.matches("[^#\\p{Cntrl}]*")) {
            throw new InputException("a strategy's header cannot hold '" + key + " " + value + "'");
          }
        });
    WholeFile.writeText(
        file,
        out -> {
          writeHeader(out, strategy.machine(), strategy.rules());
          out.write("fingerprint " + graph.fingerprint() + "\n");
          for (Map.Entry<String, String> extra : new TreeMap<>(extras).entrySet()) {
            out.write(extra.getKey() + " " + extra.getValue() + "\n");
          }
          for (int superstep = 0; superstep < strategy.supersteps(); superstep++) {
            writeSuperstep(out, strategy, superstep);
          }
        });
  }

  private static void writeHeader(Writer out, Machine machine, Rules rules) throws IOException {
    out.write(MAGIC + " " + VERSION + "\n");
    out.write("processors " + machine.shades() + "\n");
    out.write("memory " + machine.memory() + "\n");
    out.write("g " + decimal(machine.g()) + "\n");
    out.write("latency " + decimal(machine.latency()) + "\n");
    out.write("sources " + word(rules.sources()) + "\n");
    out.write("sinks " + word(rules.sinks()) + "\n");
    out.write("recompute " + word(rules.recompute()) + "\n");
    if (rules.sending() != Rules.Sending.MEMORY) {
      out.write("sending " + word(rules.sending()) + "\n");
    }
  }

  private static void writeSuperstep(Writer out, Strategy strategy, int superstep)
      throws IOException {
    out.write("superstep");
    int onLine = NODES_ON_A_LINE;
    for (int index = strategy.start(superstep); index < strategy.start(superstep + 1); index++) {
      Move move = strategy.move(index);
      if (onLine == NODES_ON_A_LINE
          || move != strategy.move(index - 1)
          || strategy.shade(index) != strategy.shade(index - 1)
          || strategy.peer(index) != strategy.peer(index - 1)) {
        out.write("\n" + strategy.shade(index) + " " + move.word());
        if (hasPeer(move)) {
          out.write(" " + strategy.peer(index));
        }
        onLine = 0;
      }
      out.write(' ');
      out.write(Integer.toString(strategy.node(index)));
      onLine++;
    }
    out.write('\n');
  }

  static boolean hasPeer(Move move) {
    return move == Move.SEND || move == Move.RECEIVE;
  }

  static String word(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT);
  }

  private static String decimal(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
