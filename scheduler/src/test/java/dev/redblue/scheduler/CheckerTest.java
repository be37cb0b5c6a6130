package dev.redblue.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * On the graph where 2 reads 0 and 1. In the texts a slash ends a superstep and a semicolon a move.
 */
class CheckerTest {
  private static final Rules DIRECT = Rules.PAPER.with(Rules.Sending.DIRECT);
  private static final Machine MACHINE = new Machine(2, 3, 4, 0);
  private static final String THROUGH_MEMORY =
      "0 compute 0; 1 compute 1; 1 save 1; 0 load 1 / 0 compute 2";

  private static Graph.Builder join() {
    Graph.Builder builder = Graph.builder();
    for (int node = 0; node < 3; node++) {
      builder.addNode();
    }
    return builder.addEdge(0, 2).addEdge(1, 2);
  }

  private static Cost check(Graph.Builder graph, Machine machine, Rules rules, String text) {
    Strategy.Builder strategy = Strategy.builder(machine, rules);
    for (String superstep : text.split("/", -1)) {
      strategy.superstep();
      for (String move : superstep.split(";", -1)) {
        String[] words = move.strip().split(" ", -1);
        strategy.add(
            Integer.parseInt(words[0]),
            Move.valueOf(words[1].toUpperCase(Locale.ROOT)),
            Integer.parseInt(words[2]),
            words.length > 3 ? Integer.parseInt(words[3]) : 0);
      }
    }
    return Checker.check(graph.build(), strategy.build());
  }

  @Test
  void takesTheMaximumOfEachPhase() {
    assertThat(check(join(), MACHINE, Rules.PAPER, THROUGH_MEMORY).total()).isEqualTo(10);
    Graph.Builder weighted = join().weights(0, 5, 1, 1).weights(1, 7, 1, 3);
    Cost cost = check(weighted, new Machine(2, 3, 0.5, 2.5), Rules.PAPER, THROUGH_MEMORY);
    assertThat(cost).isEqualTo(new Cost(8, 1.5, 1.5, 0, 5, 6.5));
    assertThat(cost.surplus()).isEqualTo(9.5);
  }

  @Test
  void chargesASendOnceAndSlowMemoryAsOneEndpoint() {
    String sent = "0 compute 0; 1 compute 1; 1 send 1 0; 0 receive 1 1 / 0 compute 2";
    assertThat(check(join(), MACHINE, DIRECT, sent).total()).isEqualTo(6);
    String saved = "0 compute 0; 1 compute 1; 0 save 0; 1 save 1 / 0 load 1 / 0 compute 2";
    assertThat(check(join(), MACHINE, DIRECT, saved).exchange()).isEqualTo(12);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          paper    | 0 compute 0 / 0 compute 2 | superstep 1, shade 0, compute 2: its input 1 is not in fast memory
          paper    | 0 compute 0; 1 save 0     | superstep 0, shade 1, save 0: it is not in fast memory
          paper    | 1 delete 2                | superstep 0, shade 1, delete 2: it is not in fast memory
          paper    | 0 compute 0; 1 load 0     | superstep 0, shade 1, load 0: it is not in slow memory
          paper    | 0 compute 3               | superstep 0, shade 0, compute 3: the graph has no such node
          paper    | 0 compute 0; 0 save 0; 0 compute 1 | superstep 0, shade 0, compute 1: phases run compute, save, load
          paper    | 0 compute 0; 0 send 0 1   | superstep 0, shade 0, send 0: the rules do not allow direct sending
          paper    | 0 compute 0               | after the last superstep, sink 2 is in no memory
          never    | 0 compute 0 / 1 compute 0 | superstep 1, shade 1, compute 0: it may be computed only once
          workload | 1 compute 0               | superstep 0, shade 1, compute 0: sources must be loaded
          workload | 0 load 0; 0 load 1 / 0 compute 2 | after the last superstep, sink 2 is not in slow memory
          direct   | 0 compute 0; 0 save 0; 1 load 0  | superstep 0, shade 1, load 0: it is not in slow memory
          direct   | 0 compute 0; 0 send 0 1   | superstep 0, shade 0, send 0: shade 1 does not receive it
          direct   | 1 receive 0 0             | superstep 0, shade 1, receive 0: that shade has not sent it in this superstep
          """)
  void namesThePlaceAndTheRuleOfTheFirstFault(String variant, String moves, String message) {
    Rules rules =
        switch (variant) {
          case "paper" -> Rules.PAPER;
          case "never" -> Rules.PAPER.with(Rules.Recompute.NEVER);
          case "workload" -> Rules.WORKLOAD;
          default -> DIRECT;
        };
    assertThatThrownBy(() -> check(join(), MACHINE, rules, moves))
        .isInstanceOf(InvalidStrategyException.class)
        .hasMessage(message);
  }

  @Test
  void countsInputsAndOutputTogether() {
    assertThatThrownBy(() -> check(join(), new Machine(2, 2, 4, 0), Rules.PAPER, THROUGH_MEMORY))
        .hasMessage("superstep 1, shade 0, compute 2: fast memory would hold 3 of 2");
    assertThatThrownBy(() -> new Problem(join().build(), new Machine(2, 2, 4, 0), Rules.PAPER))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("need 3, the least r that works");
  }

  @Test
  void holdsASingleNodeToOneComputation() {
    String twice = "0 compute 1; 1 compute 1";
    assertThatThrownBy(() -> check(join().computeOnce(1), MACHINE, Rules.PAPER, twice))
        .hasMessageEndingWith("it may be computed only once");
  }

  /** Greedy makes no move in vain, deletes aside. */
  @Test
  void refusesAStrategyWithANeededMoveRemoved() {
    for (int seed = 0; seed < 100; seed++) {
      Problem problem = RandomProblems.of(seed, 20, 3);
      Strategy whole = Schedulers.greedy().schedule(problem);
      for (int index = 0; index < whole.moves(); index++) {
        boolean optional =
            whole.move(index) == Move.DELETE
                || (whole.move(index) == Move.SAVE
                    && problem.graph().outDegree(whole.node(index)) == 0
                    && problem.rules().sinks() == Rules.Sinks.ANY);
        if (!optional) {
          Strategy broken = without(whole, index);
          assertThatThrownBy(
                  () -> Checker.check(problem.graph(), broken), "seed %d, move %d", seed, index)
              .isInstanceOf(InvalidStrategyException.class);
        }
      }
    }
  }

  private static Strategy without(Strategy whole, int removed) {
    Strategy.Builder rest = Strategy.builder(whole.machine(), whole.rules());
    for (int superstep = 0; superstep < whole.supersteps(); superstep++) {
      rest.superstep();
      for (int i = whole.start(superstep); i < whole.start(superstep + 1); i++) {
        if (i != removed) {
          rest.add(whole.shade(i), whole.move(i), whole.node(i), whole.peer(i));
        }
      }
    }
    return rest.build();
  }
}
