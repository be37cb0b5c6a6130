package dev.redblue.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point. */
@Command(
    name = "redblue",
    description = "Plans task graphs under a memory bound, predicts their time and runs them.",
    versionProvider = Main.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "",
      "Example:",
      "  redblue run matmul --size 2048",
      "",
      "Exit status: 0 for success, 1 for a failed run or an invalid strategy, 2 for",
      "input or options that cannot be used."
    })
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      order = Integer.MAX_VALUE,
      description = "Show this help, with an example.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Main() {}

  private static Map<String, Class<?>> builtIn() {
    Map<String, Class<?>> commands = new LinkedHashMap<>();
    commands.put("schedule", ScheduleCommand.class);
    commands.put("check", CheckCommand.class);
    commands.put("info", InfoCommand.class);
    commands.put("convert", ConvertCommand.class);
    commands.put("completion", CompletionCommand.class);
    return commands;
  }

  /** Runs a command and exits with its status. */
  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    Terminal.attach();
    Interrupts.install();
    PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
    PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
    int status = execute(out, err, args);
    if (System.out.checkError() && status == Subcommand.OK) {
      err.println("redblue: cannot write to standard output");
      status = Subcommand.FAILED;
    }
    System.exit(status);
  }

  /** Runs a command in this process and returns its exit status. */
  public static int execute(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line = commandLine(args.length == 0 ? "" : args[0]).setOut(out).setErr(err);
    Failures failures = new Failures(out, err, args);
    line.setParameterExceptionHandler((mistake, _) -> failures.report(mistake));
    line.setExecutionExceptionHandler((failure, _, _) -> failures.report(failure));
    try {
      return line.execute(args);
    } catch (VirtualMachineError | LinkageError e) {
      return failures.report(e);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** The command line, with only the wanted command if it is built in: each one slows start-up. */
  static CommandLine commandLine(String wanted) {
    CommandLine line = new CommandLine(new Main());
    Map<String, Class<?>> commands = builtIn();
    Class<?> only = commands.get(wanted);
    if (only != null) {
      line.addSubcommand(only);
    } else {
      commands.values().forEach(line::addSubcommand);
      ServiceLoader.load(Subcommand.class).forEach(line::addSubcommand);
    }
    return line.registerConverter(Duration.class, new Units.Time())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true)
        .setExpandAtFiles(false);
  }

  /** The version in the jar's manifest. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"RedBlue " + Objects.toString(version, "(not packaged)")};
    }
  }
}
