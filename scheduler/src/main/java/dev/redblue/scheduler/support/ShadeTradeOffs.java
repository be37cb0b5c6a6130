package dev.redblue.scheduler.support;

import static dev.redblue.scheduler.support.UnitGraphBuilder.NONE;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Construction.Claim;
import java.util.Arrays;
import java.util.List;

/** The paper's graphs on which more shades change the optimum in ways that one might not expect. */
public final class ShadeTradeOffs {
  private ShadeTradeOffs() {}

  /** Two zippers. With the same memory in all, two shades beat both one and four. */
  public static Construction nonMonotone(int degree, int length, int g) {
    requireLength(length, 2);
    double nodes = 4.0 * degree * (2.0 * g + 1) + 2.0 * length;
    UnitGraphBuilder builder = new UnitGraphBuilder(nodes, nodes + 2.0 * length * degree);
    addZipper(builder, 2, degree, length, g);
    addZipper(builder, 2, degree, length, g);
    return new Construction(
        builder.build(),
        List.of(
            Claim.exactly(1, 4L * degree + 8, g, nodes, "no I/O"),
            Claim.exactly(2, 2L * degree + 4, g, nodes / 2, "no I/O"),
            Claim.open(4, degree + 2L, g, "about " + (2L * g + 1) + " for each step of a chain")));
  }

  /** Pairs of chains, one pair after another, that two shades share at the price of I/O. */
  public static Construction risingIo(int copies, int g) {
    double nodes = 1 + copies * (4.0 * g + 3);
    UnitGraphBuilder builder = new UnitGraphBuilder(nodes, nodes + copies);
    int joint = builder.node();
    for (int copy = 0; copy < copies; copy++) {
      int left = builder.chain(2 * g + 1, joint)[2 * g];
      joint = builder.node(left, builder.chain(2 * g + 1, joint)[2 * g]);
    }
    return new Construction(
        builder.build(),
        List.of(
            Claim.exactly(1, 3, g, nodes, "no I/O"),
            Claim.exactly(2, 3, g, nodes - copies, 2L * copies + " steps of I/O")));
  }

  /**
   * A long chain, and then a zipper of four groups. A second shade has the time to recompute a
   * group for each step, where a single one does better to load it.
   */
  public static Construction fallingIo(int degree, int length, int g) {
    requireLength(length, 4);
    double group = degree * (2.0 * g + 1);
    double chain = length * (group + 1);
    UnitGraphBuilder builder = new UnitGraphBuilder(chain + 4 * group + length, 3 * chain);
    builder.chain((int) chain, NONE);
    addZipper(builder, 4, degree, length, g);
    Graph graph = builder.build();
    return new Construction(
        graph,
        List.of(
            Claim.open(1, 2L * degree + 4, g, "not known; its I/O grows with the length"),
            Claim.exactly(2, degree + 2L, g, chain, "no I/O")));
  }

  private static void requireLength(int length, int groups) {
    if (length < groups) {
      throw new InputException(
          "the length must be at least %d, so that each group is read, not %d"
              .formatted(groups, length));
    }
  }

  private static void addZipper(
      UnitGraphBuilder builder, int count, int degree, int length, int g) {
    int[][] groups = new int[count][];
    Arrays.setAll(groups, _ -> builder.ledSources(degree, 2 * g));
    int[] main = builder.chain(length, NONE);
    for (int i = 0; i < length; i++) {
      builder.connect(main[i], groups[i % count]);
    }
  }
}
