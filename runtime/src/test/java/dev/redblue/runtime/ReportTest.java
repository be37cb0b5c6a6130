package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the library writes and prints of plans and runs. The command's tests go into the data. */
class ReportTest {
  private final RedBlue runtime = RedBlue.open();
  private final TaskGraph graph = new TaskGraph();
  private final Node x = graph.input("x", 8);

  private final Map<Node, double[]> inputs = Map.of(x, new double[] {1.5, 0, 0, 0, 0, 0, 0, 0});
  private final PlanOptions options = Plans.greedy(1, 4096);

  @TempDir Path folder;

  @BeforeEach
  void addNode() {
    graph.node("y", 6, (in, out) -> out.set(0, 2 * in.get(0, 0)), x);
  }

  @AfterEach
  void close() {
    runtime.close();
  }

  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void anyPlanHasAPageAndATrace(boolean tracing, boolean measured) throws IOException {
    Plan plan = runtime.plan(graph, options.withTracing(tracing));
    Report report = measured ? Report.of(plan, plan.run(inputs).measurement()) : Report.of(plan);
    runtime.close();

    report
        .withTitle("Doubling")
        .withSummary(Map.of("graph", "mine"))
        .writePage(folder.resolve("p"));
    report.writeTrace(folder.resolve("t"));

    String page = Files.readString(folder.resolve("p"));
    String trace = Files.readString(folder.resolve("t"));
    boolean totalsOnly = measured && !tracing;
    assertThat(page)
        .contains("\"title\":\"Doubling\"", "\"facts\":{\"graph\":\"mine\",\"machine\":\"k = 1,")
        .contains(totalsOnly ? "\"starts\":[0,2]" : "\"starts\":[0,1,2]");
    assertThat(page.contains("\"errorsPerMille\":")).isEqualTo(measured);
    assertThat(trace.contains("{\"name\":\"measured\"}")).isEqualTo(measured);
    assertThat(trace).contains(totalsOnly ? "\"mergedSupersteps\":2" : "\"nodes\":\"y\"");
  }

  @Test
  void aRunOfAnotherPlanIsRefused() {
    Measurement other = runtime.plan(graph, options.withShades(2)).run(inputs).measurement();

    assertThatThrownBy(() -> Report.of(runtime.plan(graph, options), other))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("from another plan");
  }

  @Test
  void resultsPrintWithUnitsAndPlurals() {
    String time = "[\\d.]+ [num]?s";
    Plan plan = runtime.plan(graph, options);
    Outputs outputs = plan.run(inputs);

    assertThat(plan)
        .hasToString(
            "2 nodes on 1 shade in 2 supersteps; fast memory 128 B a worker, slow memory 128 B");

    assertThat(plan.prediction().toString())
        .matches(
            ("T from end to end \\(T to T\\); T in slow memory \\(T by the paper's cost\\);"
                    + " kernel times are guessed.*")
                .replace("T", time));
    assertThat(plan.toString()).matches(".*; predicted " + time);
    assertThat(outputs.toString())
        .matches("1 output in " + time + ": .*")
        .endsWith("y = [3.0, 0.0, 0.0, 0.0, ... 6 values]");
    assertThat(outputs.measurement().toString())
        .matches(time + " on 1 shade; 1 load of 64 B, 1 save of 48 B");
    assertThat(new Timeline(new double[][] {{1.5, 2e-3, 0, 4e-6}, {1, 1, 1, 1}}, new double[2][0]))
        .hasToString(
            "shade 0: compute 1.5 s, save 2 ms, wait 0 ns, load 4 us\n"
                + "shade 1: compute 1 s, save 1 s, wait 1 s, load 1 s");
    assertThat(new Placement(List.of(3), "")).hasToString("pinned to CPU 3");
    assertThat(new Placement(List.of(1, 0), "")).hasToString("pinned to CPUs 1, 0");
    assertThat(new Placement(List.of(), "no leave")).hasToString("unpinned: no leave");
  }
}
