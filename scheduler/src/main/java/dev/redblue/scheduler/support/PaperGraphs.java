package dev.redblue.scheduler.support;

import static dev.redblue.scheduler.support.UnitGraphBuilder.NONE;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import java.util.Arrays;

/** The constructions of Böhnlein, Papp and Yzelman. Nodes are numbered as they are described. */
public final class PaperGraphs {
  private PaperGraphs() {}

  /** A full in-tree, leaves first. With degree 2 and depth 3 it is the paper's figure 1. */
  public static Graph tree(int degree, int depth) {
    double leaves = Math.pow(degree, depth);
    double nodes = degree == 1 ? depth + 1.0 : (leaves * degree - 1) / (degree - 1);
    UnitGraphBuilder builder = new UnitGraphBuilder(nodes, nodes);
    int[] level = builder.sources(Math.powExact(degree, depth));
    for (int i = 0; i < depth; i++) {
      int[] below = level;
      level = new int[below.length / degree];
      Arrays.setAll(
          level, j -> builder.node(Arrays.copyOfRange(below, j * degree, (j + 1) * degree)));
    }
    return builder.build();
  }

  /**
   * Two groups of {@code degree} nodes, then a main chain that reads them in turn.
   *
   * @param lead the length of the chain before each node of a group; 2g makes recomputing it vain
   */
  public static Graph zipper(int degree, int length, int lead) {
    UnitGraphBuilder builder = sketchOfZippers(1, degree, length, lead);
    addZipper(builder, degree, length, lead, false);
    return builder.build();
  }

  /** Two zippers whose groups are made in one forced order, so that greedy gives each a shade. */
  public static Graph firstGreedyTrap(int degree, int length, int lead) {
    UnitGraphBuilder builder = sketchOfZippers(2, degree, length, lead);
    addZipper(builder, degree, length, lead, true);
    addZipper(builder, degree, length, lead, true);
    return builder.build();
  }

  private static UnitGraphBuilder sketchOfZippers(
      int copies, double degree, double length, double lead) {
    double groups = 2 * degree * (lead + 1);
    return new UnitGraphBuilder(
        copies * (groups + length), copies * (groups + length * (degree + 1)));
  }

  private static void addZipper(
      UnitGraphBuilder builder, int degree, int length, int lead, boolean linked) {
    int[] members = new int[2 * degree];
    Arrays.setAll(
        members, i -> builder.chain(lead + 1, linked && i > 0 ? members[i - 1] : NONE)[lead]);
    int[] main = builder.chain(length, NONE);
    for (int i = 0; i < length; i++) {
      int first = i % 2 == 0 ? degree : 0;
      builder.connect(main[i], Arrays.copyOfRange(members, first, first + degree));
    }
  }

  /** The chains u and v of 2m nodes and w and z of m, where shades should swap u and v halfway. */
  public static Graph secondGreedyTrap(int m) {
    UnitGraphBuilder builder = new UnitGraphBuilder(6.0 * m, 10.0 * m);
    int[] u = builder.chain(2 * m, NONE);
    int[] v = builder.chain(2 * m, NONE);
    int[] w = builder.chain(m, v[2 * m - 1]);
    int[] z = builder.chain(m, u[2 * m - 1]);
    for (int i = 0; i < m; i++) {
      builder.connect(w[i], u[i], v[m + i]);
      builder.connect(z[i], v[i], u[m + i]);
    }
    return builder.build();
  }

  /** Chains of 2m nodes whose second half reads the first, which make the I/O bound tight. */
  public static Graph ioChains(int copies, int m) {
    UnitGraphBuilder builder = new UnitGraphBuilder(2.0 * copies * m, 3.0 * copies * m);
    for (int copy = 0; copy < copies; copy++) {
      int[] chain = builder.chain(2 * m, NONE);
      for (int i = 0; i < m; i++) {
        builder.connect(chain[m + i], chain[i]);
      }
    }
    return builder.build();
  }

  /**
   * For the fair comparison: k * k subgroups of sources, then a chain whose nodes each read k of
   * them. For a prime k, two nodes of one cycle of k * k share at most one subgroup.
   */
  public static Graph subgroups(int k, int degree, int length) {
    if (degree % k != 0) {
      throw new InputException("the degree must be a multiple of k = " + k + ", not " + degree);
    }
    UnitGraphBuilder builder =
        new UnitGraphBuilder((double) k * degree + length, (degree + 1.0) * length);
    int[][] subgroups = new int[k * k][];
    Arrays.setAll(subgroups, _ -> builder.sources(degree / k));
    int[] main = builder.chain(length, NONE);
    for (int i = 0; i < length; i++) {
      int batch = i / k % k;
      for (int column = 0; column < k; column++) {
        builder.connect(main[i], subgroups[(i + column * batch) % k * k + column]);
      }
    }
    return builder.build();
  }

  /** Towers of level gadgets with the given widths. One spare pebble climbs from level to level. */
  public static Graph towers(int copies, int... widths) {
    double nodes = copies * Arrays.stream(widths).asDoubleStream().sum();
    UnitGraphBuilder builder = new UnitGraphBuilder(nodes, 2 * nodes);
    for (int copy = 0; copy < copies; copy++) {
      builder.tower(widths);
    }
    return builder.build();
  }
}
