package dev.redblue.bench.validate;

import static java.util.stream.Collectors.toMap;

import dev.redblue.cli.Units;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The paper's claims, beside what the hardware did. Each takes the results that it finds. */
final class Claims {
  private static final int COMPLEX_BYTES = 2 * Double.BYTES;

  private final List<Result> results;
  private final Map<Configuration, Result> byConfiguration;

  Claims(List<Result> results) {
    this.results = results;
    byConfiguration = results.stream().collect(toMap(Result::configuration, result -> result));
  }

  ResultTable traffic() {
    ResultTable table =
        ResultTable.headed(
            "I/O against r",
            """
            Bytes that the busiest shades loaded and saved, as the workers counted them. No strategy for
            the graph can go below the bound. The paper's formula is for the graph of single numbers.
            """,
            "graph",
            "r",
            "moved",
            "bound",
            "formula",
            "moved/formula",
            "time");
    for (Result result : results) {
      Configuration run = result.configuration();
      Configuration plain = Configuration.of(run.graph(), run.shades()).r(run.memory());
      double formula = formula(run, result.forecast().memory());
      if (run.equals(plain) && run.shades() > 1 && formula > 0) {
        table.add(
            run.graph(),
            Units.bytes(result.forecast().memory()),
            Units.bytes(result.moved()),
            Units.bytes(result.forecast().leastMoved()),
            Units.bytes(Math.round(formula)),
            "%.2f".formatted(result.moved() / formula),
            Units.seconds(result.measuredSeconds()));
      }
    }
    return table;
  }

  /** The paper's I/O for each shade in bytes, or 0 for a graph outside the experiment. */
  static double formula(Configuration run, long memory) {
    double together = (double) memory * run.shades();
    if (run.graph().equals(ParameterSweep.PRODUCT)) {
      double n = ParameterSweep.PRODUCT_SIDE;
      double elements = 2 * n * n * n / Math.sqrt(together / Double.BYTES) + n * n;
      return elements * Double.BYTES / run.shades();
    } else if (run.graph().startsWith(ParameterSweep.BOUNDED_FFT)) {
      double n = ParameterSweep.FFT_LENGTH;
      return n * Math.log(n) / Math.log(together / COMPLEX_BYTES) * COMPLEX_BYTES / run.shades();
    }
    return 0;
  }

  ResultTable fair() {
    return speedUps(
        "The fair comparison",
        """
        The speed-up of k shades with r each over one shade with k r. The paper: it is at most k, and
        on the zipper it falls below 1.
        """,
        true);
  }

  ResultTable practical() {
    return speedUps(
        "The practical comparison",
        """
        The speed-up of k shades over one shade with the same r. The paper: it is at least 1, and on
        the zipper it exceeds k (here d = %d, and the name gives the size of a value).
        """
            .formatted(ParameterSweep.ZIPPER_GROUP),
        false);
  }

  private ResultTable speedUps(String title, String note, boolean fair) {
    ResultTable table =
        ResultTable.headed(title, note, "graph", "k", "r", "paper", "predicted", "measured", "");
    for (Result all : results) {
      Configuration run = all.configuration();
      Result same = byConfiguration.get(run.k(1));
      Result pooled = byConfiguration.get(run.k(1).r(run.memory() * run.shades()));
      if (same != null && pooled != null && !same.equals(pooled)) {
        Result one = fair ? pooled : same;
        table.add(
            run.graph(),
            Integer.toString(run.shades()),
            Units.bytes(all.forecast().memory()),
            "%.2fx".formatted(ratio(one, all, Result::paperSeconds)),
            "%.2fx".formatted(ratio(one, all, Result::predictedSeconds)),
            "%.2fx".formatted(ratio(one, all, Result::measuredSeconds)),
            verdict(one, all));
      }
    }
    return table;
  }

  /** A speed-up within the spread of 1 or of k settles nothing. */
  private static String verdict(Result one, Result all) {
    int shades = all.configuration().shades();
    double measured = ratio(one, all, Result::measuredSeconds);
    double doubt = (1 + one.spread()) * (1 + all.spread());
    String regime = regime(measured * doubt, shades);
    if (!regime.equals(regime(measured / doubt, shades))) {
      return "too close to tell";
    }
    boolean agrees = regime.equals(regime(ratio(one, all, Result::paperSeconds), shades));
    return agrees ? regime : regime + ", unlike the model";
  }

  private static double ratio(Result one, Result all, ToDoubleFunction<Result> figure) {
    return figure.applyAsDouble(one) / figure.applyAsDouble(all);
  }

  private static String regime(double speedUp, int shades) {
    return speedUp < 1 ? "slower" : speedUp > shades ? "superlinear" : "faster";
  }
}
