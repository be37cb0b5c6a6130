package dev.redblue.runtime.internal;

import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.support.Loan;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** One shade's {@linkplain Loan loans}, from the feed and the drain of the pass that it is in. */
public final class Lending {
  /** No kernel borrows an input past so many. */
  private static final int MOST_INPUTS = 8;

  private final BitSet lendable;
  private final Loan[] loans = new Loan[1 + MOST_INPUTS];
  private Loan.@Nullable Lender feed;
  private Loan.@Nullable Lender drain;

  /** Lends only those nodes. */
  public Lending(BitSet lendable) {
    this.lendable = lendable;
    Arrays.setAll(loans, _ -> new Loan());
  }

  /** Those of the nodes that pass slow memory by whose one kernel borrows them. */
  public static BitSet lendable(TaskTable tasks, BitSet bypassing) {
    BitSet lendable = new BitSet();
    BitSet refused = new BitSet();
    for (int node = 0; node < tasks.userNodes(); node++) {
      Loan.Borrower kernel = tasks.kernels()[node] instanceof Loan.Borrower own ? own : null;
      if (kernel != null && kernel.borrows(Loan.OUTPUT)) {
        lendable.set(node);
      }
      int[] arguments = tasks.arguments()[node];
      for (int i = 0; i < arguments.length; i++) {
        boolean borrowed = kernel != null && i < MOST_INPUTS && kernel.borrows(i);
        (borrowed && tasks.graph().outDegree(arguments[i]) == 1 ? lendable : refused)
            .set(arguments[i]);
      }
    }
    lendable.andNot(refused);
    lendable.and(bypassing);
    return lendable;
  }

  /** Starts a pass. */
  public void open(@Nullable Transfer newFeed, @Nullable Transfer newDrain) {
    feed = newFeed instanceof Loan.Lender lender ? lender : null;
    drain = newDrain instanceof Loan.Lender lender ? lender : null;
  }

  /** The loan of a node, as a kernel's input or its {@link Loan#OUTPUT}, or null. */
  public @Nullable Loan of(int node, int input) {
    Loan.Lender lender = input == Loan.OUTPUT ? drain : feed;
    return lender != null && lendable.get(node) && lender.lend(node, loans[1 + input])
        ? loans[1 + input]
        : null;
  }

  /** Lets go of the caller's memory. */
  public void close() {
    open(null, null);
    for (Loan loan : loans) {
      loan.clear();
    }
  }
}
