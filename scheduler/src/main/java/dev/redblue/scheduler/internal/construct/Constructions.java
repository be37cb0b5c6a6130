package dev.redblue.scheduler.internal.construct;

import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.Strategy;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The strategies that a search starts from. */
public final class Constructions {
  private Constructions() {}

  /** Offers one strategy, and more while there is time. */
  public static void offer(Problem problem, BooleanSupplier enough, Consumer<Strategy> taker) {
    int[] order = Orders.depthFirst(problem);
    for (int shades = problem.machine().shades(); shades > 0; shades /= 2) {
      for (boolean byFraction : new boolean[] {true, false}) {
        Sequence sequence = Greedy.sequence(problem, shades, order, byFraction);
        taker.accept(Packer.pack(problem, sequence, Packer.Style.of(problem)));
        if (enough.getAsBoolean()) {
          return;
        }
      }
    }
  }
}
