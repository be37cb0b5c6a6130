package dev.redblue.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.array.ElementType;
import dev.redblue.runtime.RedBlue;
import java.io.StringReader;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.xml.sax.InputSource;

class SweepTest {
  private static final SweepCase SMALL = new SweepCase("small", 1e4, (_, _) -> {});
  private static final SweepCase LARGE = new SweepCase("large", 1e8, (_, _) -> {});
  private static final SweepFamily FAMILY =
      new SweepFamily("family", "A family", "a peer", 0.9, 0.7, List.of(SMALL, LARGE));
  private static final List<SweepPoint> POINTS =
      List.of(new SweepPoint(SMALL, 2e-6, 1e-6, 0.5), new SweepPoint(LARGE, 1e-3, 2e-3, 2));
  private static final List<SweepPoint> WITHOUT_PEER =
      List.of(new SweepPoint(SMALL, 2e-6, Double.NaN, Double.NaN));

  @Test
  void theSummaryHoldsTheMeanAndTheWorstAgainstTheirTargets() {
    assertThat(SweepCommand.summary(FAMILY, POINTS))
        .isEqualTo(
            "geometric mean 1.00x, target 0.90x reached; least 0.50x at small, target 0.70x"
                + " missed");
    assertThat(SweepCommand.summary(FAMILY, WITHOUT_PEER)).endsWith("not measured");
  }

  @Test
  void thePlotHasAMarkForEachTimeThatWasTaken() throws Exception {
    assertThat(marks(POINTS)).isEqualTo(4);
    assertThat(marks(WITHOUT_PEER)).isEqualTo(1);
  }

  private static int marks(List<SweepPoint> points) throws Exception {
    String svg = SweepPlot.of(Map.of(FAMILY, points));
    assertThat(svg).doesNotContain("NaN");
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(svg)))
        .getElementsByTagName("circle")
        .getLength();
  }

  /** Entering a case fails if a peer that is installed has another result. */
  @Test
  void eachKindOfCaseAgreesWithItsPeer() throws Exception {
    try (RedBlue runtime = RedBlue.open()) {
      for (SweepCase shape :
          List.of(
              DenseCases.product(ElementType.FLOAT32, 5, 7, 3),
              DenseCases.product(ElementType.FLOAT32, 1, 7, 3),
              DenseCases.product(ElementType.FLOAT64, 5, 7, 1),
              DenseCases.cholesky(5),
              DenseCases.oneCall(3))) {
        Match match = new Match();
        try {
          shape.entry().accept(runtime, match);
          assertThat(match.names()).contains(SweepCase.OURS);
        } finally {
          match.close();
        }
      }
    }
  }
}
