package dev.redblue.bench.validate;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.redblue.bench.Forks;
import dev.redblue.bench.validate.Exchange.Answer;
import dev.redblue.bench.validate.Exchange.Order;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs configurations under JMH. Each pass gives each family a new JVM, so that the turns of one
 * configuration also show what differs from process to process and from minute to minute.
 */
final class SweepRunner {
  static final int ROUNDS = 3;
  static final Duration TURN = Duration.ofMillis(100);

  private final Order order;
  private final boolean verbose;
  private final Map<Configuration, Result> results = new HashMap<>();
  private final Map<String, String> failures = new LinkedHashMap<>();

  SweepRunner(Order order, boolean verbose) {
    this.order = order;
    this.verbose = verbose;
  }

  /** A family that fails is left to {@link #failures}, and the others still run. */
  List<Result> run(int passes, Consumer<String> progress) throws IOException {
    Collection<List<Configuration>> families =
        order.configurations().stream()
            .sorted(Comparator.comparing(Configuration::store))
            .collect(groupingBy(Configuration::family, LinkedHashMap::new, toList()))
            .values();
    Exchange exchange = Exchange.create(order);
    for (int pass = 1; pass <= passes; pass++) {
      for (List<Configuration> members : families) {
        String family = members.getFirst().family();
        progress.accept("pass %d of %d: %s".formatted(pass, passes, family));
        try {
          if (!failures.containsKey(family)) {
            measure(members, exchange);
          }
        } catch (RunnerException e) {
          failures.put(family, Forks.reason(e));
        }
      }
    }
    return order.configurations().stream().map(results::get).filter(Objects::nonNull).toList();
  }

  /** The reason for each family that failed. */
  Map<String, String> failures() {
    return failures;
  }

  private void measure(List<Configuration> members, Exchange exchange)
      throws IOException, RunnerException {
    int count = members.size();
    exchange.write(order.only(members));
    List<IterationResult> timed = Forks.iterations(options(count, exchange));
    Answer answer = exchange.read(Answer.class);
    for (int turn = 0; turn < timed.size(); turn++) {
      int member = turn % count;
      Result result =
          results.computeIfAbsent(
              members.get(member),
              key -> new Result(key, answer.forecasts().get(member), new ArrayList<>(), null));
      double seconds = timed.get(turn).getPrimaryResult().getStatistics().getPercentile(50);
      result.turns().add(new Result.Turn(seconds, answer.turns().get(count + turn)));
    }
  }

  private Options options(int count, Exchange exchange) {
    return new OptionsBuilder()
        .include(Pattern.quote(Trial.class.getName()))
        .param("folder", exchange.folder().toString())
        .forks(1)
        // The plans are warm by then. This round is for the code that JMH wraps them in.
        .warmupIterations(count)
        .warmupTime(TimeValue.milliseconds(TURN.toMillis()))
        .measurementIterations(ROUNDS * count)
        .measurementTime(TimeValue.milliseconds(TURN.toMillis()))
        .syncIterations(false)
        .shouldFailOnError(true)
        .verbosity(verbose ? VerboseMode.NORMAL : VerboseMode.SILENT)
        .build();
  }
}
