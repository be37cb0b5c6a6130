package dev.redblue.cli.report;

import dev.redblue.cli.Output;
import dev.redblue.cli.Summary;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.Report;
import dev.redblue.runtime.Settings;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.WholeFile;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The mixin of a command whose run can be looked into. */
public final class ReportOptions {
  @Option(
      names = "--report",
      order = 11,
      paramLabel = "R.html",
      description = "Write a page of timelines, predicted beside measured.")
  @Nullable Path report;

  @Option(
      names = "--trace",
      order = 12,
      paramLabel = "T.json",
      description = "Write the timelines as a Chrome trace, for Perfetto.")
  @Nullable Path trace;

  @Option(
      names = "--metrics",
      order = 13,
      paramLabel = "FILE",
      description = "Write the meters of all runs, warm-up included, as Prometheus text.")
  @Nullable Path metrics;

  /** Made only when wanted, since loading its classes slows the start. */
  private @Nullable PrometheusMeterRegistry registry;

  /** Made by picocli. */
  public ReportOptions() {}

  /** Refuses, before the work, files that cannot be written. */
  public void requireWritable(Output output, boolean dryRun) {
    if (dryRun && metrics != null) {
      throw new InputException("--metrics needs a run: leave out --dry-run");
    }
    output.willWriteAside(report);
    output.willWriteAside(trace);
    output.willWriteAside(metrics);
  }

  /** The options, with tracing if a file needs it. */
  public PlanOptions applyTo(PlanOptions options) {
    return options.withTracing(report != null || trace != null);
  }

  /** The settings, with meters if a file needs them. */
  public Settings applyTo(Settings settings) {
    if (metrics == null) {
      return settings;
    }
    registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    return settings.withMeterRegistry(registry);
  }

  /**
   * Writes the files, and names them in the summary.
   *
   * @param run the run to show, or null after a dry run
   */
  public void write(Plan plan, @Nullable Measurement run, Summary summary) {
    write(plan, run, OptionalDouble.empty(), summary);
  }

  /** The same, with the measured time from end to end. */
  public void write(
      Plan plan, @Nullable Measurement run, OptionalDouble endToEnd, Summary summary) {
    if (report != null || trace != null) {
      Map<String, String> lines = summary.lines();
      // A graph's workload is the path of its file.
      String title = lines.getOrDefault("workload", "").replaceFirst("^.*[\\\\/]", "");
      Report files =
          (run == null ? Report.of(plan) : Report.of(plan, run))
              .withTitle(title)
              .withSummary(lines);
      files = endToEnd.isPresent() ? files.withEndToEndSeconds(endToEnd.getAsDouble()) : files;
      write("report", report, summary, files::writePage);
      write("trace", trace, summary, files::writeTrace);
    }
    PrometheusMeterRegistry meters = registry;
    if (meters != null) {
      write(
          "metrics",
          metrics,
          summary,
          file -> WholeFile.writeText(file, out -> out.write(meters.scrape())));
    }
  }

  private static void write(
      String kind, @Nullable Path file, Summary summary, Consumer<Path> writer) {
    if (file != null) {
      writer.accept(file);
      summary.line(kind, file.toString()).key(kind, file.toString());
    }
  }
}
