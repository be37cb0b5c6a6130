package dev.redblue.cli.run;

import dev.redblue.cli.Subcommand;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The parent of the workloads' commands. */
@Command(
    name = "run",
    description = "Plan a workload, predict its time, run it and verify the result.",
    synopsisSubcommandLabel = "WORKLOAD",
    commandListHeading = "Workloads:%n",
    footer = {
      "",
      "Example:",
      "  redblue run matmul --size 2048",
      "  redblue run --config config/matmul.toml"
    })
public final class RunCommand implements Subcommand {
  @Spec CommandSpec spec;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A TOML file that names the workload and its options.")
  @Nullable Path config;

  private RunCommand() {}

  static Map<String, Class<?>> workloads() {
    Map<String, Class<?>> workloads = new LinkedHashMap<>();
    workloads.put("matmul", MatmulCommand.class);
    workloads.put("fft", FftCommand.class);
    workloads.put("cholesky", CholeskyCommand.class);
    workloads.put("stencil", StencilCommand.class);
    workloads.put("trisolve", TrisolveCommand.class);
    workloads.put("expr", ExprCommand.class);
    workloads.put("graph", GraphCommand.class);
    return workloads;
  }

  /** The command with the wanted workload alone, or with all if there is none of that name. */
  public static CommandLine commandLine(String wanted) {
    CommandLine line = new CommandLine(new RunCommand());
    Map<String, Class<?>> workloads = workloads();
    workloads.forEach(
        (name, type) -> {
          if (name.equals(wanted) || !workloads.containsKey(wanted)) {
            line.addSubcommand(type);
          }
        });
    return line;
  }

  @Override
  public Integer call() {
    throw new ParameterException(
        spec.commandLine(), "name a workload: " + String.join(", ", workloads().keySet()));
  }
}
