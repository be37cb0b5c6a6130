package dev.redblue.scheduler.io.internal;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Limits;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.support.FileLimits;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.Reals;
import dev.redblue.scheduler.support.TextFile;
import dev.redblue.scheduler.support.Tokenizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads one strategy file. Whether its moves obey the rules is left to the checker. */
public final class StrategyReader {
  private static final String SUPERSTEP = "superstep";
  private static final List<String> REQUIRED = List.of("processors", "memory", "g");
  private static final List<String> KEYS =
      List.of(
          "processors",
          "memory",
          "g",
          "latency",
          "sources",
          "sinks",
          "recompute",
          "sending",
          "fingerprint",
          SUPERSTEP);
  private static final Map<String, String> SYMBOLS =
      Map.of("k", "processors", "r", "memory", "l", "latency");
  private static final Move[] MOVES = Move.values();

  private final Tokenizer words;
  private final Set<String> seen = new HashSet<>();
  private final Map<String, String> extras = new HashMap<>();
  private int shades;
  private long memory;
  private double g;
  private double latency;
  private Rules.Sources sources = Rules.PAPER.sources();
  private Rules.Sinks sinks = Rules.PAPER.sinks();
  private Rules.Recompute recompute = Rules.PAPER.recompute();
  private Rules.Sending sending = Rules.PAPER.sending();

  public StrategyReader(TextFile file) {
    words = new Tokenizer(file, '#', _ -> {});
  }

  public static boolean isReserved(String key) {
    return key.equals(StrategyWriter.MAGIC) || meant(key) != null;
  }

  /** The key that a word is or nearly is. Skipping a misspelt one would change the cost. */
  private static @Nullable String meant(String word) {
    String nearest = Messages.nearest(word, KEYS);
    boolean near = Messages.distance(word, nearest) <= Math.min(2, nearest.length() / 2);
    return near ? nearest : SYMBOLS.get(word);
  }

  public Strategy read(Graph graph) {
    readVersion();
    boolean hasMoves = readHeader(graph);
    for (String key : REQUIRED) {
      if (!seen.contains(key)) {
        throw words.error("the header ends without a line '" + key + "'");
      }
    }
    Strategy.Builder builder =
        Strategy.builder(
            new Machine(shades, memory, g, latency), new Rules(sources, sinks, recompute, sending));
    if (hasMoves) {
      builder.superstep();
    }
    while (words.nextLine()) {
      readLine(builder);
    }
    return builder.build();
  }

  /** The header lines read that are not part of the format, by their first word. */
  public Map<String, String> extras() {
    return extras;
  }

  private void readVersion() {
    if (!words.nextLine() || !words.keyword("the format").equals(StrategyWriter.MAGIC)) {
      throw words.error("a strategy file starts with 'mpp-strategy 1'");
    }
    long version = words.natural("the format's version", Long.MAX_VALUE);
    if (version != StrategyWriter.VERSION) {
      throw words.error(
          "version %d of the format is %s this RedBlue, which reads version %d"
              .formatted(
                  version, version > 0 ? "newer than" : "unknown to", StrategyWriter.VERSION));
    }
    words.endOfLine("the version");
  }

  /** Reads through the first 'superstep', and says whether there is one. */
  private boolean readHeader(Graph graph) {
    while (words.nextLine()) {
      String key = words.keyword("a key");
      if (key.equals(SUPERSTEP)) {
        words.endOfLine("'superstep'");
        return true;
      } else if (Character.isDigit(key.charAt(0))) {
        throw words.error("a move stands before the first 'superstep'");
      } else if (!seen.add(key)) {
        throw words.error("the header has " + Messages.quote(key) + " twice");
      } else if (seen.size() > FileLimits.HEADER_LINES) {
        throw words.error("a header may have at most " + FileLimits.HEADER_LINES + " lines");
      }
      switch (key) {
        case "processors" -> shades = processors();
        case "memory" -> memory = words.natural(key, Long.MAX_VALUE);
        case "g" -> g = cost(key);
        case "latency" -> latency = cost(key);
        case "sources" -> sources = choice(key, Rules.Sources.values());
        case "sinks" -> sinks = choice(key, Rules.Sinks.values());
        case "recompute" -> recompute = choice(key, Rules.Recompute.values());
        case "sending" -> sending = choice(key, Rules.Sending.values());
        case "fingerprint" -> requireFingerprint(graph);
        default -> readExtra(key);
      }
      words.endOfLine("the value of " + Messages.quote(key));
    }
    return false;
  }

  private int processors() {
    int count = (int) words.natural("the number of processors", Limits.SHADES);
    if (count == 0) {
      throw words.error("the number of processors must be at least 1");
    }
    return count;
  }

  private void requireFingerprint(Graph graph) {
    String stored = words.keyword("the fingerprint");
    if (!stored.equals(graph.fingerprint())) {
      throw words.error(
          "it was made for another graph, or other weights: its fingerprint is %s, the graph's '%s'"
              .formatted(Messages.quote(stored), graph.fingerprint()));
    }
  }

  private void readExtra(String key) {
    String meant = meant(key.split("[=:]", -1)[0]);
    if (meant != null) {
      throw words.error("unknown key %s; did you mean '%s'?".formatted(Messages.quote(key), meant));
    }
    extras.put(key, words.rest());
  }

  /** A decimal, or a fraction such as 1/3. */
  private double cost(String key) {
    String word = words.word("the value of " + key);
    String[] parts = word.split("/", 2);
    double value = real(parts[0]) / (parts.length == 1 ? 1 : real(parts[1]));
    if (!(value >= 0 && value <= Limits.UNIT_COST)) {
      throw words.error(
          "%s must be from 0 to %s, not %s".formatted(key, Limits.UNIT_COST, Messages.quote(word)));
    }
    return value;
  }

  private double real(String word) {
    return Reals.parse(word).orElseThrow(() -> words.error(Reals.refusal(word)));
  }

  private <T extends Enum<T>> T choice(String what, T[] choices) {
    String word = words.word(what);
    for (T choice : choices) {
      if (choice.name().equalsIgnoreCase(word)) {
        return choice;
      }
    }
    List<String> known = Arrays.stream(choices).map(StrategyWriter::word).toList();
    throw words.error(
        "%s is one of %s, not %s".formatted(what, String.join(", ", known), Messages.quote(word)));
  }

  private void readLine(Strategy.Builder builder) {
    if (words.startsWithLetter()) {
      String word = words.keyword("a move");
      if (!word.equals(SUPERSTEP)) {
        throw words.error(
            "expected 'superstep' or 'SHADE MOVE NODE...', not " + Messages.quote(word));
      }
      words.endOfLine("'superstep'");
      builder.superstep();
      return;
    }
    int shade = (int) words.natural("the shade", shades - 1);
    Move move = choice("the move", MOVES);
    int peer =
        StrategyWriter.hasPeer(move) ? (int) words.natural("the other shade", shades - 1) : 0;
    do {
      builder.add(shade, move, (int) words.natural("a node", Integer.MAX_VALUE), peer);
    } while (words.hasWord());
  }
}
