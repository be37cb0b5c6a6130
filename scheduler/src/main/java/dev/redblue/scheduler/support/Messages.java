package dev.redblue.scheduler.support;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Objects;

/** Pieces of messages for users. */
public final class Messages {
  private static final int QUOTED_LENGTH = 40;
  private static final int LISTED = 20;

  private Messages() {}

  /** A piece of a file in quotes, shortened, with what a terminal would act on made visible. */
  public static String quote(String text) {
    boolean cut = text.length() > QUOTED_LENGTH;
    return "'" + printable(cut ? text.substring(0, QUOTED_LENGTH) + "..." : text) + "'";
  }

  /** Names in quotes, the first few of them if they are many. */
  public static String list(Collection<String> names) {
    String shown = String.join(", ", names.stream().limit(LISTED).map(Messages::quote).toList());
    return names.size() > LISTED ? shown + " and " + (names.size() - LISTED) + " more" : shown;
  }

  /** The text with its control characters, line breaks apart, written as escapes. */
  public static String printable(String text) {
    StringBuilder result = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c != '\n' && (Character.isISOControl(c) || Character.getType(c) == Character.FORMAT)) {
        result.append("\\u%04x".formatted((int) c));
      } else {
        result.append(c);
      }
    }
    return result.toString();
  }

  /** Why a file operation failed, without the file's name. */
  public static String reason(IOException failure) {
    return switch (failure) {
      case NoSuchFileException _ -> "no such file or directory";
      case AccessDeniedException _ -> "permission denied";
      case FileSystemException other -> Objects.toString(other.getReason(), other.toString());
      default -> Objects.toString(failure.getMessage(), failure.toString());
    };
  }

  /** The known word that is fewest edits away. */
  public static String nearest(String word, Collection<String> known) {
    return known.stream().min(Comparator.comparingInt(k -> distance(word, k))).orElseThrow();
  }

  /** The number of letters to add, drop or change between two words, whatever their case. */
  public static int distance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[] row = new int[b.length() + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int changed = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(changed, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
