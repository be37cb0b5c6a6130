package dev.redblue.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The short form of .ci/fuzz: the same targets, on seeded mutations of the same samples. */
class FuzzTest {
  private static final int MUTANTS = 120;
  private static final List<String> PIECES =
      List.of("", "0", "-1", "2147483648", "1e999", "\n", " ", "\"", ",", "{", "[", "\0", "\u00FF");

  @ParameterizedTest
  @EnumSource
  void aClearRefusalIsTheOnlyFailure(Parser parser, @TempDir Path folder) throws IOException {
    List<Path> samples = Samples.in(Samples.of(parser.name().toLowerCase(Locale.ROOT)));
    assertThat(samples).allMatch(parser::accepts);
    SplittableRandom random = new SplittableRandom(parser.name().hashCode());
    int accepted = 0;
    for (int i = 0; i < MUTANTS; i++) {
      StringBuilder text =
          new StringBuilder(Files.readString(samples.get(i % samples.size()), ISO_8859_1));
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        int from = random.nextInt(text.length());
        String piece =
            random.nextBoolean()
                ? PIECES.get(random.nextInt(PIECES.size()))
                : text.substring(from, Math.min(text.length(), from + random.nextInt(12)));
        // An archive whose length changes loses its directory, and nothing in it would be read.
        text.replace(at, at + (parser == Parser.NPZ ? piece.length() : random.nextInt(3)), piece);
      }
      accepted += parser.accepts(Files.writeString(folder.resolve("in"), text, ISO_8859_1)) ? 1 : 0;
    }
    assertThat(accepted).isBetween(1, MUTANTS - 1);
  }
}
