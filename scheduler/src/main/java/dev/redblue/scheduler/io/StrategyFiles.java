package dev.redblue.scheduler.io;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.io.internal.StrategyReader;
import dev.redblue.scheduler.io.internal.StrategyWriter;
import dev.redblue.scheduler.support.TextFile;
import dev.redblue.scheduler.support.WholeFile;
import java.nio.file.Path;
import java.util.Map;

/**
 * Reads and writes strategies. A file that cannot be used gives an {@link InputException} that
 * names the file and the line. A written file appears whole or not at all.
 */
public final class StrategyFiles {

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
      StrategyReader reader = new StrategyReader(text);
      return new Contents(reader.read(graph), reader.extras());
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
    WholeFile.writeText(file, out -> StrategyWriter.write(out, graph, strategy, extras));
  }
}
