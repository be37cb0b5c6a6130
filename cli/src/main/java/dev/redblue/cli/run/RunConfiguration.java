package dev.redblue.cli.run;

import dev.redblue.cli.Main;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.FileLimits;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.TextFile;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;
import picocli.CommandLine;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * A TOML file of a run's options. Its keys are the options' names, so it is turned into arguments,
 * and what the command line says itself is left out.
 */
public final class RunConfiguration {
  private static final String OPTION = "--config";
  private static final String WORKLOAD = "workload";
  private static final String VERSION = "version";
  private static final int MOST_CHARACTERS = 1 << 16;

  /** Keys that a flag displaces beside its own, since they name the same input another way. */
  private static final Map<String, Set<String>> DISPLACED =
      Map.of(
          "size", Set.of("a", "b", "in", "columns"),
          "a", Set.of("size"),
          "in", Set.of("size"),
          "b", Set.of("rhs"),
          "rhs", Set.of("b"),
          "program", Set.of("file"),
          "file", Set.of("program"));

  private final Path file;
  private final Map<String, Entry> entries = new LinkedHashMap<>();

  private record Entry(Object value, int line) {}

  private RunConfiguration(Path file) {
    this.file = file;
    TomlParseOptions limits = TomlParseOptions.defaults().withMaxNestingDepth(FileLimits.NESTING);
    TomlParseResult table = Toml.parse(text(file), limits);
    if (table.hasErrors()) {
      TomlParseError first = table.errors().getFirst();
      throw error(first.position().line(), first.getMessage());
    }
    for (Map.Entry<String, Object> entry : table.entrySet()) {
      TomlPosition position = table.inputPositionOf(List.of(entry.getKey()));
      int line = position == null ? 1 : position.line();
      String key = entry.getKey().strip().toLowerCase(Locale.ROOT).replace('_', '-');
      if (entries.put(key, new Entry(entry.getValue(), line)) != null) {
        throw error(line, Messages.quote(key) + " is given twice");
      }
    }
    Entry version = entries.remove(VERSION);
    if (version != null && !version.value.equals(1L)) {
      throw error(version.line, "this version is newer than this RedBlue, which reads version = 1");
    }
  }

  private static String text(Path file) {
    StringBuilder text = new StringBuilder();
    try (TextFile lines = TextFile.open(file)) {
      while (lines.next()) {
        if (text.length() + lines.line().length() > MOST_CHARACTERS) {
          throw lines.error(
              lines.number(),
              "a configuration may have at most " + MOST_CHARACTERS + " characters");
        }
        text.append(lines.line()).append('\n');
      }
    }
    return text.toString();
  }

  /** The arguments of {@code run}, with those of the configuration that they name, if any. */
  public static String[] expand(String... args) {
    List<String> flags = new ArrayList<>(List.of(args).subList(1, args.length));
    String name = null;
    for (int i = 0; i < flags.size(); i++) {
      if (flags.get(i).startsWith(OPTION + "=")) {
        name = flags.remove(i--).substring(OPTION.length() + 1);
      } else if (flags.get(i).equals(OPTION) && i + 1 < flags.size()) {
        flags.remove(i);
        name = flags.remove(i--);
      }
    }
    return name == null ? args : new RunConfiguration(Path.of(name)).merge(flags);
  }

  private String[] merge(List<String> flags) {
    String workload =
        workload(flags.isEmpty() || flags.getFirst().startsWith("-") ? null : flags.removeFirst());
    Class<?> type = RunCommand.workloads().get(workload);
    if (type == null) {
      throw new InputException(unknown(WORKLOAD, workload, RunCommand.workloads().keySet()));
    }
    CommandLine command = Main.configure(new CommandLine(type));
    Map<String, ArgSpec> known = new LinkedHashMap<>();
    for (ArgSpec arg : command.getCommandSpec().args()) {
      keys(arg).filter(key -> !key.equals("config")).forEach(key -> known.put(key, arg));
    }
    // A part of the arguments may lack what the whole requires.
    command.getCommandSpec().parser().collectErrors(true);
    List<String> arguments = new ArrayList<>(List.of("run", workload));
    // The same flags are parsed again for the run, which reports any mistake.
    List<ArgSpec> matched = command.parseArgs(flags.toArray(String[]::new)).matchedArgs();
    List<String> given = matched.stream().flatMap(RunConfiguration::keys).toList();
    List<String> rebound =
        matched.stream()
            .filter(RunConfiguration::isOperand)
            .flatMap(arg -> arg.<List<Binding>>getValue().stream())
            .map(Binding::name)
            .toList();
    entries.forEach(
        (key, entry) -> {
          ArgSpec arg = known.get(key);
          if (arg == null) {
            List<String> all = new ArrayList<>(known.keySet());
            all.addAll(List.of(WORKLOAD, VERSION));
            throw error(entry.line, unknown("key", key, all));
          }
          List<String> own = arguments(command, arg, key, entry);
          if (isOperand(arg)) {
            own.stream()
                .filter(one -> !rebound.contains(Binding.of(one.split("=", 2)[1]).name()))
                .forEach(arguments::add);
          } else if (given.stream().noneMatch(flag -> displaces(flag, key))) {
            arguments.addAll(own);
          }
        });
    arguments.addAll(flags);
    return arguments.toArray(String[]::new);
  }

  private String workload(@Nullable String named) {
    Entry entry = entries.remove(WORKLOAD);
    if (named != null) {
      return named;
    } else if (entry == null) {
      entries.forEach(
          (key, other) -> {
            if (Messages.distance(key, WORKLOAD) <= 2) {
              throw error(other.line, unknown("key", key, List.of(WORKLOAD)));
            }
          });
      throw error(1, "it names no workload; add a line such as: workload = \"matmul\"");
    }
    String workload = entry.value.toString().strip().toLowerCase(Locale.ROOT);
    if (!RunCommand.workloads().containsKey(workload)) {
      throw error(entry.line, unknown(WORKLOAD, workload, RunCommand.workloads().keySet()));
    }
    return workload;
  }

  private static boolean isBinding(ArgSpec arg) {
    return List.of(arg.auxiliaryTypes()).contains(Binding.class);
  }

  /** A program's operands are displaced one by one, by a flag that gives the same name. */
  private static boolean isOperand(ArgSpec arg) {
    return isBinding(arg) && keys(arg).noneMatch("out"::equals);
  }

  private static boolean displaces(String flag, String key) {
    return flag.equals(key) || DISPLACED.getOrDefault(flag, Set.of()).contains(key);
  }

  private static Stream<String> keys(ArgSpec arg) {
    return arg instanceof OptionSpec option
        ? Stream.of(option.names()).map(name -> name.replaceFirst("^-+", ""))
        : Stream.of(arg.paramLabel().toLowerCase(Locale.ROOT));
  }

  /** Each is parsed alone first, so that a bad value is refused with its line. */
  private List<String> arguments(CommandLine command, ArgSpec arg, String key, Entry entry) {
    List<Object> items =
        entry.value instanceof TomlArray list && arg.isMultiValue() && !list.isEmpty()
            ? list.toList()
            : List.of(entry.value);
    if (entry.value instanceof TomlTable table && isBinding(arg)) {
      items =
          table.entrySet().stream()
              .map(one -> isScalar(one.getValue()) ? one.getKey() + "=" + one.getValue() : table)
              .toList();
    }
    if (!items.stream().allMatch(RunConfiguration::isScalar)) {
      throw error(
          entry.line,
          key
              + " must be a string, a number, true or false"
              + (arg.isMultiValue() ? ", or a list of them" : ""));
    }
    List<String> values = items.stream().map(Object::toString).toList();
    return (isBinding(arg) ? values : List.of(String.join(",", values)))
        .stream().map(value -> argument(command, arg, value, entry)).toList();
  }

  private String argument(CommandLine command, ArgSpec arg, String text, Entry entry) {
    try {
      String value = text;
      if (arg.type() == Path.class) {
        value = file.resolveSibling(value).toString();
      } else if (isBinding(arg) && arg.paramLabel().endsWith("FILE")) {
        value = Binding.of(value).beside(file).toString();
      }
      String argument =
          arg instanceof OptionSpec option ? option.longestName() + "=" + value : value;
      for (Exception mistake : command.parseArgs(argument).errors()) {
        if (!(mistake instanceof MissingParameterException)) {
          throw error(entry.line, mistake.getMessage());
        }
      }
      return argument;
    } catch (InvalidPathException e) {
      throw error(entry.line, e.getMessage());
    }
  }

  private static boolean isScalar(Object value) {
    return value instanceof String || value instanceof Number || value instanceof Boolean;
  }

  private static String unknown(String kind, String word, Collection<String> known) {
    return "unknown %s %s; the nearest is '%s'"
        .formatted(kind, Messages.quote(word), Messages.nearest(word, known));
  }

  private InputException error(int line, @Nullable String message) {
    return new InputException(file + ", line " + line + ": " + message);
  }
}
