package dev.redblue.cli.data;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The columns that the user picks. A number or a range that fits the table counts its columns from
 * 1, names included. Anything else is a name, so a header's 2024 can be picked too.
 *
 * @param file the table's name, for messages
 * @param wanted the names, numbers and ranges; none if every column is wanted
 */
record ColumnChoice(String file, List<String> wanted) {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:(-)(\\d{1,9})?)?");

  ColumnChoice {
    wanted = wanted.stream().map(String::strip).toList();
  }

  boolean isGiven() {
    return !wanted.isEmpty();
  }

  /** Whether a line holds one of the wanted names, which makes it a header. */
  boolean isNamedIn(List<String> cells) {
    return wanted.stream()
        .anyMatch(
            item ->
                !item.isEmpty()
                    && positions(item, cells.size()).length == 0
                    && cells.contains(item));
  }

  /** The columns from 0, in the order asked for. Each header has {@code width} cells. */
  int[] resolve(List<List<String>> headers, int width, Consumer<String> notes) {
    return wanted.stream()
        .flatMapToInt(item -> IntStream.of(resolve(item, headers, width, notes)))
        .toArray();
  }

  private int[] resolve(
      String item, List<List<String>> headers, int width, Consumer<String> notes) {
    int[] named = named(item, headers, width, String::equals);
    int[] positions = positions(item, width);
    if (positions.length > 0) {
      if (named.length > 0 && named[0] != positions[0]) {
        notes.accept(
            "%s: %s is taken to count columns from 1; the column of that name is number %d"
                .formatted(file, Messages.quote(item), named[0] + 1));
      }
      return positions;
    } else if (named.length == 0) {
      named = named(item, headers, width, String::equalsIgnoreCase);
    }
    if (named.length > 1) {
      throw new InputException(
          "%s: columns %d and %d are both named %s; pick one by its number"
              .formatted(file, named[0] + 1, named[1] + 1, Messages.quote(item)));
    } else if (named.length == 0) {
      String names =
          headers.isEmpty()
              ? "and no header names them"
              : "named " + Messages.list(headers.getFirst());
      throw new InputException(
          "%s: it has no column %s; its columns are 1 to %d, %s"
              .formatted(file, Messages.quote(item), width, names));
    }
    return named;
  }

  private static int[] named(
      String item, List<List<String>> headers, int width, BiPredicate<String, String> same) {
    return IntStream.range(0, width)
        .filter(
            i ->
                !item.isEmpty()
                    && headers.stream().anyMatch(header -> same.test(header.get(i), item)))
        .toArray();
  }

  /** The columns of 3, 2-5 or 2-, or none if the item is no range within the table. */
  private static int[] positions(String item, int width) {
    Matcher range = RANGE.matcher(item);
    if (!range.matches()) {
      return new int[0];
    }
    int first = Integer.parseInt(range.group(1));
    int open = range.group(2) == null ? first : width;
    int last = range.group(3) == null ? open : Integer.parseInt(range.group(3));
    return first < 1 || last > width ? new int[0] : IntStream.range(first - 1, last).toArray();
  }
}
