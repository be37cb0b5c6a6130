package dev.redblue.cli.data;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle what a CSV file leaves ambiguous. */
public final class CsvOptions {
  /** The mark before a number's fraction. */
  enum Decimal {
    POINT,
    COMMA
  }

  /** Whether the first row names the columns. */
  enum Header {
    YES,
    NO
  }

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark of CSV input, where the file leaves it open.")
  @Nullable Decimal decimal;

  @Option(
      names = "--header",
      paramLabel = "yes|no",
      description = "Whether CSV input starts with a header row, where the file leaves it open.")
  @Nullable Header header;

  /** Leaves everything to the file. */
  public CsvOptions() {}
}
