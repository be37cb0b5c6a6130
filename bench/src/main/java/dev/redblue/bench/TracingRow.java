package dev.redblue.bench;

import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.Settings;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;

/** What {@code --trace} and {@code --metrics} cost a run. */
final class TracingRow implements Row {
  private static final String OBSERVED = "with tracing and metrics";
  private static final String PLAIN = "without";

  @Override
  public String name() {
    return "tracing";
  }

  @Override
  public String title() {
    return "matrix product with tracing and metrics beside one without";
  }

  @Override
  public List<Case> cases() {
    return List.of(Case.of(2048));
  }

  @Override
  public List<String> contenders() {
    return List.of(OBSERVED, PLAIN);
  }

  @Override
  public List<Target> targets() {
    return List.of(Target.of(OBSERVED, PLAIN, 1 / 1.02));
  }

  @Override
  public void enter(Match match, int n) {
    Workload product = Workloads.product(n, n, n);
    Settings metered =
        Settings.defaults()
            .withMeterRegistry(new PrometheusMeterRegistry(PrometheusConfig.DEFAULT));
    Planned observed =
        Planned.of(match, product, PlanOptions.defaults().withTracing(true), metered);
    Planned plain = Planned.of(match, product);
    Match.requireAgreement(
        "a traced run and a plain one", observed.result(), plain.result(), 1e-12);
    observed.enterInSlowMemory(OBSERVED);
    plain.enterInSlowMemory(PLAIN);
  }
}
