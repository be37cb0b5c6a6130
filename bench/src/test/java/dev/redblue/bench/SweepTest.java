package dev.redblue.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class SweepTest {
  @Test
  void judgesTheGeometricMeanAndTheWorstShape() {
    SweepFamily family = SweepFamily.all().getFirst();
    List<SweepPoint> points =
        List.of(
            new SweepPoint(family.cases().get(0), 2, 1, 0.5),
            new SweepPoint(family.cases().get(1), 1, 8, 8));

    assertThat(SweepCommand.summary(family, points))
        .isEqualTo(
            "geometric mean 2.00x, target 1.00x reached;"
                + " least 0.50x at 32 x 32 x 32, target 0.70x missed");
  }

  @Test
  void timesOnlyTheShapesAskedForAndDrawsThem(@TempDir Path folder) throws Exception {
    Path plot = folder.resolve("sweep.svg");
    StringWriter out = new StringWriter();

    int status =
        new CommandLine(new SweepCommand())
            .setOut(new PrintWriter(out))
            .execute("calls", "--most-flops=10000", "--rounds=1", "--plot=" + plot);

    assertThat(status).isZero();
    assertThat(out.toString()).contains("16 x 16 x 16", "geometric mean").doesNotContain("64 x");
    var drawing = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(plot.toFile());
    assertThat(drawing.getDocumentElement().getTextContent()).contains("One call");
  }

  @Test
  void aFreshProcessGivesItsFigure() throws Exception {
    assertThat(StartCommand.figures(FreshProcess.Work.PRODUCT_PLAN)).hasSize(1).doesNotContain(0);
  }
}
