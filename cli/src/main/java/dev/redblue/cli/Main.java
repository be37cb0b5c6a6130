package dev.redblue.cli;

import dev.redblue.cli.run.CalibrateCommand;
import dev.redblue.cli.run.RunCommand;
import dev.redblue.cli.run.RunConfiguration;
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
  private static final String RUN = "run";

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
    commands.put("calibrate", CalibrateCommand.class);
    commands.put("schedule", ScheduleCommand.class);
    commands.put("check", CheckCommand.class);
    commands.put("generate", GenerateCommand.class);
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
    Interrupts.exit(status);
  }

  /** Runs a command in this process and returns its exit status. */
  public static int execute(PrintWriter out, PrintWriter err, String... args) {
    Failures failures = new Failures(out, err, args);
    try {
      String[] all = word(args, 0).equals(RUN) ? RunConfiguration.expand(args) : args;
      return commandLine(all)
          .setOut(out)
          .setErr(err)
          .setParameterExceptionHandler((mistake, _) -> failures.report(mistake))
          .setExecutionExceptionHandler((failure, _, _) -> failures.report(failure))
          .execute(all);
    } catch (RuntimeException | VirtualMachineError | LinkageError e) {
      return failures.report(e);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** The command line, with only the wanted command if it is built in: each one slows start-up. */
  static CommandLine commandLine(String... args) {
    String wanted = word(args, 0);
    CommandLine line = new CommandLine(new Main());
    Map<String, Class<?>> commands = builtIn();
    Class<?> only = commands.get(wanted);
    if (only != null) {
      line.addSubcommand(only);
    } else if (wanted.equals(RUN)) {
      line.addSubcommand(RunCommand.commandLine(word(args, 1)));
    } else {
      line.addSubcommand(RunCommand.commandLine(""));
      commands.values().forEach(line::addSubcommand);
      ServiceLoader.load(Subcommand.class).forEach(line::addSubcommand);
    }
    return configure(line);
  }

  private static String word(String[] args, int index) {
    return index < args.length ? args[index] : "";
  }

  /** Sets how a command line and the commands that it already has are parsed. */
  public static CommandLine configure(CommandLine line) {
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
