package dev.redblue.cli.data;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** How far a first row of numbers looks like a header: pandas' 0,1,2, or years, or wavelengths. */
enum NumericHeader {
  /** It is like the other rows. */
  UNLIKELY,
  /** It is read as a row, with a note. */
  POSSIBLE,
  /** The user must say. */
  LIKELY;

  private static final Pattern FRACTION = Pattern.compile("[.,]|[eE]-");
  private static final Pattern YEAR = Pattern.compile("(1[89]|2[01])\\d\\d");

  /** Holds the first row's cells against a sample of those below it. */
  static NumericHeader judge(List<String> first, List<String> below) {
    if (below.isEmpty()
        || first.isEmpty()
        || !first.stream().allMatch(CsvCells::isNatural)
        || !(steps(first, 1) || steps(first, -1))) {
      return UNLIKELY;
    }
    boolean counts = RowNames.counts(first, 0);
    boolean years = first.stream().allMatch(NumericHeader::isYear);
    long fractions = below.stream().filter(NumericHeader::isFraction).count();
    if (years
        && first.size() > 1
        && 2 * below.stream().filter(NumericHeader::isYear).count() < below.size()) {
      return LIKELY;
    } else if (fractions == below.size() && (counts || years || first.size() > 2)) {
      return LIKELY;
    }
    return counts || (first.size() > 1 && 2 * fractions > below.size()) ? POSSIBLE : UNLIKELY;
  }

  static boolean isFraction(String cell) {
    return FRACTION.matcher(cell).find();
  }

  private static boolean isYear(String cell) {
    return YEAR.matcher(cell).matches();
  }

  /** Whether the numbers only rise, or only fall. */
  private static boolean steps(List<String> cells, int direction) {
    int[] numbers = cells.stream().mapToInt(Integer::parseInt).toArray();
    return IntStream.range(1, numbers.length)
        .allMatch(i -> Integer.signum(numbers[i] - numbers[i - 1]) == direction);
  }
}
