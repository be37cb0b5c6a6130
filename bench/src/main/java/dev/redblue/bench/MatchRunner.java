package dev.redblue.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs one case under JMH in a new JVM, and sorts the iterations back to their contenders.
 *
 * @param rounds how many timed turns each contender gets, after one for warming up
 * @param turn how long a turn lasts; a run that has begun is finished
 * @param verbose whether JMH prints its own log
 */
record MatchRunner(int rounds, Duration turn, boolean verbose) {
  Outcome run(Row row, Row.Case measured) throws IOException, RunnerException {
    Path summaryFile = Files.createTempFile("redblue-bench", ".properties");
    try {
      ChainedOptionsBuilder options =
          options(row, measured).param("summaryFile", summaryFile.toString());
      List<IterationResult> turns = Forks.iterations(options.build());
      return sort(row.contenders(), measured, turns, Match.read(summaryFile));
    } finally {
      Files.deleteIfExists(summaryFile);
    }
  }

  private ChainedOptionsBuilder options(Row row, Row.Case measured) {
    TimeValue time = TimeValue.milliseconds(turn.toMillis());
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(Turns.class.getName()))
            .param("row", row.name())
            .param("size", Integer.toString(measured.size()))
            .forks(1)
            .jvmArgsAppend(measured.jvmFlags().toArray(String[]::new))
            .warmupIterations(row.contenders().size())
            .warmupTime(time)
            .measurementIterations(rounds * row.contenders().size())
            .measurementTime(time)
            .syncIterations(false)
            .shouldFailOnError(true)
            .verbosity(verbose ? VerboseMode.NORMAL : VerboseMode.SILENT);
    return row.countsAllocation() ? options.addProfiler(GCProfiler.class) : options;
  }

  private Outcome sort(
      List<String> names, Row.Case measured, List<IterationResult> turns, Match.Summary summary) {
    Map<String, double[]> seconds = new LinkedHashMap<>();
    Map<String, Double> allocation = new LinkedHashMap<>();
    for (String name : names) {
      if (summary.present().contains(name)) {
        List<IterationResult> own =
            IntStream.range(0, rounds)
                .mapToObj(round -> turns.get(round * names.size() + names.indexOf(name)))
                .toList();
        seconds.put(name, own.stream().mapToDouble(t -> t.getPrimaryResult().getScore()).toArray());
        // The profiler counts the end of the match towards the very last turn.
        Result<?> bytes =
            own.get(Math.max(0, rounds - 2)).getSecondaryResults().get("gc.alloc.rate.norm");
        if (bytes != null) {
          allocation.put(name, bytes.getScore());
        }
      }
    }
    return new Outcome(
        measured, seconds, allocation, summary.flops(), summary.notes(), summary.figures());
  }
}
