package dev.redblue.cli.data;

import dev.redblue.scheduler.InputException;
import java.util.List;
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

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "COLUMN",
      description =
          "The columns to read of CSV input: names, numbers from 1, or ranges such as 2-5.")
  @Nullable List<String> columns;

  private boolean columnsUsed;

  /** Leaves everything to the file. */
  public CsvOptions() {}

  /** The columns to read of a table, or none for all. */
  List<String> useColumns() {
    columnsUsed = true;
    return columns == null ? List.of() : columns;
  }

  /** Refuses, once the operands are read, a choice of columns that had no effect. */
  public void requireColumnsUsed() {
    if (columns != null && !columnsUsed) {
      throw new InputException(
          "--columns picks columns of a CSV table, but this run reads none that it applies to");
    }
  }
}
