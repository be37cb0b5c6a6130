package dev.redblue.bench.validate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;

class FindingsTest {
  private static final Configuration TWO = Configuration.of("zipper-1k", 2).r(1);
  private static final List<Double> PHASES = List.of(1.0, 2.0, 3.0, 4.0);

  @Test
  void errorsAndRanksFollowTheirDefinitions() {
    List<Result> results =
        List.of(
            result(TWO, 1.1, 1),
            result(TWO.r(2), 3, 2),
            result(TWO.r(3), 2.4, 3),
            result(TWO.r(4), 4, 4));
    Accuracy accuracy = Accuracy.of(results, Result::predictedSeconds);
    // The errors are 0, 0.1, 0.2 and 0.5, and two ranks are off by one: 1 - 6 * 2 / (4 * 15).
    assertThat(accuracy.median()).isCloseTo(0.15, within(1e-12));
    assertThat(accuracy.ninetieth()).isCloseTo(0.41, within(1e-12));
    assertThat(accuracy.medianRank()).isCloseTo(0.8, within(1e-12));
    assertThat(Accuracy.of(results, _ -> 1).leastRank()).isZero();
    assertThat(Accuracy.of(results.subList(0, 3), Result::predictedSeconds).ranks()).isEmpty();
  }

  @Test
  void aTurnIsNotComparedWithItself() {
    assertThat(result(TWO, 1, 1, 2, 4).deviations().toArray()).containsExactly(2, 0.25, 0.625);
  }

  @Test
  void eachComparisonTakesItsOwnSingleShade() {
    Claims claims =
        new Claims(
            List.of(
                result(TWO, 2, 2, 2), result(TWO.k(1), 6, 3, 3), result(TWO.k(1).r(2), 1, 1, 1)));
    assertThat(claims.fair().rows()).hasSize(2);
    assertThat(claims.fair().rows().getLast()).endsWith("0.50x", "0.50x", "slower");
    assertThat(claims.practical().rows().getLast())
        .endsWith("3.00x", "1.50x", "faster, unlike the model");
    Claims noisy =
        new Claims(
            List.of(
                result(TWO, 2, 2, 2), result(TWO.k(1), 6, 3, 6), result(TWO.k(1).r(2), 1, 1, 1)));
    assertThat(noisy.practical().rows().getLast()).endsWith("2.25x", "too close to tell");
  }

  @Test
  void theCsvHasTimesByPhaseAndThePageKeepsTextAsText() throws IOException {
    Findings findings =
        new Findings(List.of(result(TWO, 3, 2, 2)), "</script>", OptionalLong.empty());
    StringWriter csv = new StringWriter();
    findings.writeCsv(csv);
    CSVFormat headed = CSVFormat.RFC4180.builder().setHeader().get();
    CSVRecord row = headed.parse(new StringReader(csv.toString())).getRecords().getFirst();
    assertThat(row.toMap())
        .containsEntry("name", "zipper-1k/own/k2/r1x/arena/supersteps")
        .containsEntry("error", "0.5")
        .containsEntry("predictedWait", "3.0")
        .containsEntry("measuredWait", "2.0");
    StringWriter page = new StringWriter();
    findings.writePage(page);
    assertThat(page.toString().split("</script>", -1)).hasSize(3);
  }

  private static Result result(Configuration configuration, double predicted, double... turns) {
    Forecast forecast = new Forecast(1, 1, 64, 1, 1, predicted, predicted, PHASES, 0, false);
    return new Result(
        configuration,
        forecast,
        DoubleStream.of(turns)
            .mapToObj(turn -> new Result.Turn(turn, new Observation(PHASES.reversed(), 0)))
            .toList(),
        null);
  }
}
