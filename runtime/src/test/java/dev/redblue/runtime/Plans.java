package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Schedulers;
import dev.redblue.scheduler.Strategy;

/** Options under which planning measures nothing. */
final class Plans {
  private Plans() {}

  static PlanOptions greedy(int shades, long fastMemory) {
    return PlanOptions.defaults()
        .withShades(shades)
        .withFastMemory(fastMemory)
        .withCosts(1, 0)
        .withScheduler(Schedulers.greedy());
  }

  /** Starts a strategy with ample memory, for a graph without inputs. */
  static Strategy.Builder byHand(int shades, Rules.Sending sending) {
    return Strategy.builder(new Machine(shades, 1000, 1, 0), Rules.PAPER.with(sending));
  }

  static PlanOptions under(Strategy.Builder strategy) {
    return PlanOptions.defaults().withStrategy(strategy.build());
  }

  /** The same strategy, in so many bytes more than the least memory that a refusal names. */
  static PlanOptions withLittleBuffer(
      RedBlue runtime, TaskGraph graph, PlanOptions options, int spare) {
    PlanOptions fixed = options.withStrategy(runtime.plan(graph, options).strategy());
    String refusal =
        catchThrowableOfType(InputException.class, () -> runtime.plan(graph, fixed.withMemory(0)))
            .getMessage();
    return fixed.withMemory(
        Long.parseLong(refusal.replaceFirst(".*needs (\\d+) .*", "$1")) + spare);
  }
}
