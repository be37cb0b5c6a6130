package dev.redblue.cli.data;

import java.util.regex.Pattern;

/**
 * Recognises Matrix Market that has lost its banner, and would pass for a table. It cannot be read
 * as a matrix either, since only the banner says whether its entries are mirrored.
 */
final class MissingBanner {
  static final String REFUSAL =
      "this looks like Matrix Market without its banner; put one first, such as '%%MatrixMarket"
          + " matrix coordinate real general', or pass --header no to read a table";

  /** Follows the refusal of a table whose first line is unlike the others. */
  static final String HINT = " (if this is Matrix Market, its banner is missing)";

  private static final Pattern NAME = Pattern.compile("%.*matrix\\W?market");
  private static final Pattern SIZE_LINE = Pattern.compile("\\s*+\\d++(\\s++\\d++){1,2}\\s*+");

  private MissingBanner() {}

  /** Whether a line, in lower case, is a comment that names the format. */
  static boolean isAnnouncedBy(String line) {
    return NAME.matcher(line).lookingAt();
  }

  static boolean isSizeLine(String line) {
    return SIZE_LINE.matcher(line).matches();
  }

  /** Whether a table's first row counts the others, and bounds their first two columns. */
  static boolean fits(Data table) {
    Shape shape = table.shape();
    if (shape.columns() != 3
        || shape.complex()
        || shape.rows() < 2
        || table.get(2) != shape.rows() - 1) {
      return false;
    }
    for (int row = 1; row < shape.rows(); row++) {
      for (int column = 0; column < 2; column++) {
        double index = table.get(shape.index(row, column));
        if (index != Math.rint(index) || index < 1 || index > table.get(column)) {
          return false;
        }
      }
    }
    return true;
  }
}
