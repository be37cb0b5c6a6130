package dev.redblue.bench.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.xml.sax.InputSource;
import picocli.CommandLine;

class DiskCommandTest {
  @Test
  void measuresACaseAndLeavesNoFile(@TempDir Path folder) {
    StringWriter out = new StringWriter();
    int status =
        new CommandLine(new DiskCommand())
            .setOut(new PrintWriter(out))
            .execute("fft", "--shrink=4", "--folder=" + folder);
    assertThat(status).isZero();
    assertThat(out.toString()).contains("FFT of 524288 complex numbers in 1 MiB", "the disk reads");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void plotsThreeCurves() throws Exception {
    DiskRun run = new DiskRun(1, 1, 0, 8 << 20, 5 << 20, 4 << 20);
    List<IoPlot.Point> points =
        List.of(new IoPlot.Point(1 << 20, run, 4e6), new IoPlot.Point(4 << 20, run, 2e6));
    String svg = IoPlot.of(List.of(new IoPlot.Panel("product", points)));
    var drawing =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(svg)));
    assertThat(drawing.getElementsByTagName("polyline").getLength()).isEqualTo(3);
    assertThat(drawing.getElementsByTagName("circle").getLength()).isEqualTo(6);
  }
}
