package dev.redblue.kernels.support;

import dev.redblue.scheduler.support.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says what an array holds whose NumPy type is not one of numbers. */
final class NpyTypes {
  private static final Pattern STRING_OR_BRACKET =
      Pattern.compile("'((?:[^'\\\\]++|\\\\.)*+)'|\"([^\"]*+)\"|[\\[\\]()]");

  private NpyTypes() {}

  /** The refusal of a header's 'descr'. A list of fields may run on to the header's end. */
  static String refusal(String descr) {
    if (descr.startsWith("[")) {
      return "it holds records with the fields %s, not plain numbers; save one field, or join several"
              .formatted(Messages.list(fields(descr)))
          + " with numpy.lib.recfunctions.structured_to_unstructured";
    }
    String letter = descr.replaceFirst("(?s)^[<>|=]?(.).*", "$1");
    String held =
        switch (letter) {
          case "O" -> "it holds Python objects: ";
          case "S", "U" -> "it holds text: ";
          case "M", "m" -> "it holds dates or durations: ";
          case "V" -> "it holds raw bytes: ";
          default -> "";
        };
    return "%sits type %s is not a float of up to 64 bits, a complex, an integer or a boolean"
        .formatted(held, Messages.quote(descr));
  }

  /** The first string in each of the list's tuples. Padding has an empty name. */
  private static List<String> fields(String list) {
    List<String> names = new ArrayList<>();
    Matcher token = STRING_OR_BRACKET.matcher(list);
    int depth = 0;
    boolean nameDue = false;
    while (token.find()) {
      switch (token.group()) {
        case "[", "(" -> nameDue |= ++depth == 2;
        case "]", ")" -> depth--;
        default -> {
          String name = token.group(token.start(1) < 0 ? 2 : 1);
          if (nameDue && !name.isEmpty()) {
            names.add(name);
          }
          nameDue = false;
        }
      }
      if (depth == 0) {
        break;
      }
    }
    return names;
  }
}
