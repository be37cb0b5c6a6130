package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.runtime.support.Loan;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class LendingTest {
  private static final PlanOptions OPTIONS = PlanOptions.defaults().withCosts(1, 1).withShades(1);

  @AutoClose private final RedBlue runtime = RedBlue.open(Settings.defaults().withPinning(false));

  /** Adds its inputs, wherever they are. */
  private record Sum() implements Loan.Borrower {
    @Override
    public boolean borrows(int input) {
      return true;
    }

    @Override
    public void compute(Frame frame) {
      double sum = 0;
      for (int i = 0; i < frame.inputs(); i++) {
        Loan loan = Loan.of(frame, i);
        sum +=
            loan == null
                ? frame.memory()[frame.input(i)]
                : ((double[]) loan.array())[loan.offset()];
      }
      Loan loan = Loan.of(frame, Loan.OUTPUT);
      (loan == null ? frame.memory() : (double[]) loan.array())
              [loan == null ? frame.output() : loan.offset()] =
          sum;
    }
  }

  /** Has each node's value at its number, and notes what it had to copy. */
  private record Values(double[] values, boolean feeds, Set<Integer> copied)
      implements Loan.Lender {
    @Override
    public void copy(int node, double[] memory, int offset) {
      copied.add(node);
      if (feeds) {
        memory[offset] = values[node];
      } else {
        values[node] = memory[offset];
      }
    }

    @Override
    public boolean lend(int node, Loan loan) {
      loan.set(values, node, 1);
      return true;
    }
  }

  @Test
  void onlyWhatOneBorrowerTouchesIsLentAndItsMoveStillCounts() {
    TaskGraph graph = new TaskGraph();
    Node alone = graph.input("alone", 1);
    Node shared = graph.input("shared", 1);
    Node plain = graph.input("plain", 1);
    Node first = graph.rawNode("first", 1, new Sum(), alone, shared);
    Node second = graph.rawNode("second", 1, new Sum(), first, shared);
    Node third = graph.node("third", 1, (in, out) -> out.set(0, -in.get(0, 0)), plain);
    double[] values = {1, 10, 100, 0, 0, 0};
    Set<Integer> copied = ConcurrentHashMap.newKeySet();
    Plan plan = runtime.plan(graph, OPTIONS);

    Measurement run = plan.run(new Values(values, true, copied), new Values(values, false, copied));

    assertThat(values[second.id()]).isEqualTo(21);
    assertThat(values[third.id()]).isEqualTo(-100);
    assertThat(copied).containsExactlyInAnyOrder(shared.id(), plain.id(), third.id());
    assertThat(run.loads(0)).isEqualTo(3);
    assertThat(run.saves(0)).isEqualTo(2);
  }

  @Test
  void aRunFromSlowMemoryBorrowsNothing() {
    TaskGraph graph = new TaskGraph();
    graph.rawNode("copy", 1, new Sum(), graph.input("x", 1));
    double[] values = {5, 0};
    Values feed = new Values(values, true, ConcurrentHashMap.newKeySet());
    Values drain = new Values(values, false, feed.copied);
    Plan plan = runtime.plan(graph, OPTIONS);
    plan.run(feed, drain);

    plan.load(feed);
    values[0] = 7;
    values[1] = 0;
    plan.run();

    assertThat(values[1]).isZero();
    plan.read(drain);
    assertThat(values[1]).isEqualTo(5);
  }
}
