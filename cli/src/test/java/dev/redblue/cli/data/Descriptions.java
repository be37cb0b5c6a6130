package dev.redblue.cli.data;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.redblue.cli.Units;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Data as the tests' tables spell it. */
final class Descriptions {
  private Descriptions() {}

  static String describe(Data data) {
    return Arrays.stream(data.values().toArray(JAVA_DOUBLE))
        .mapToObj(value -> Units.rounded(value, Math.abs(value) < 1e9 ? 9 : 17))
        .collect(Collectors.joining(" ", data.shape() + ": ", ""));
  }
}
