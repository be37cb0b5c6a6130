package dev.redblue.scheduler.io.internal;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Writes a strategy file, and holds the words of its format. */
public final class StrategyWriter {
  /** The first word of a strategy file. */
  public static final String MAGIC = "mpp-strategy";

  static final int VERSION = 1;
  private static final int NODES_ON_A_LINE = 32;
  private static final int CHUNK = 1 << 15;

  private StrategyWriter() {}

  /** Writes the header, with its further lines, and the moves. */
  public static void write(Writer out, Graph graph, Strategy strategy, Map<String, String> extras)
      throws IOException {
    writeHeader(out, strategy.machine(), strategy.rules());
    out.write("fingerprint " + graph.fingerprint() + "\n");
    for (Map.Entry<String, String> extra : new TreeMap<>(extras).entrySet()) {
      out.write(extra.getKey() + " " + extra.getValue() + "\n");
    }
    // A writer takes a lock at each call, so the moves reach it in chunks.
    StringBuilder text = new StringBuilder();
    for (int superstep = 0; superstep < strategy.supersteps(); superstep++) {
      writeSuperstep(out, text, strategy, superstep);
    }
    out.append(text);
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

  private static void writeSuperstep(
      Writer out, StringBuilder text, Strategy strategy, int superstep) throws IOException {
    text.append("superstep");
    int onLine = NODES_ON_A_LINE;
    for (int index = strategy.start(superstep); index < strategy.start(superstep + 1); index++) {
      Move move = strategy.move(index);
      if (onLine == NODES_ON_A_LINE
          || move != strategy.move(index - 1)
          || strategy.shade(index) != strategy.shade(index - 1)
          || strategy.peer(index) != strategy.peer(index - 1)) {
        if (text.length() > CHUNK) {
          out.append(text);
          text.setLength(0);
        }
        text.append('\n').append(strategy.shade(index)).append(' ').append(move.word());
        if (hasPeer(move)) {
          text.append(' ').append(strategy.peer(index));
        }
        onLine = 0;
      }
      text.append(' ').append(strategy.node(index));
      onLine++;
    }
    text.append('\n');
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
