package dev.redblue.compat;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import dev.redblue.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The command line as a script sees it. */
final class Commands {
  private static final Pattern OPTION =
      Pattern.compile("(?m)^ {2}(?:(-\\w)(?:, )?| {4})(--[\\w-]+)?(=?)");
  private static final Pattern SUBCOMMANDS =
      Pattern.compile("(?m)^(?:Commands|Workloads):\\R((?: .*\\R)+)");
  private static final Pattern NAME = Pattern.compile("(?m)^ {2}(\\w+)");

  private Commands() {}

  /** What a command did. */
  record Result(int status, String out, String err) {}

  /** Runs a line of words, in which {@code @} stands for a folder. */
  static Result run(String line, Path folder) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words =
        Arrays.stream(line.strip().split(" +"))
            .map(word -> word.replace("@", folder.toString()))
            .toArray(String[]::new);
    int status = Main.execute(new PrintWriter(out), new PrintWriter(err), words);
    return new Result(status, out.toString(), err.toString());
  }

  /** A line for each option in the help of a command and of those below it. */
  static SortedSet<String> options(String command) {
    String help = run(command + " --help", Path.of("")).out();
    SortedSet<String> lines = new TreeSet<>();
    for (Matcher option = OPTION.matcher(help); option.find(); ) {
      for (int name = 1; name <= 2; name++) {
        if (option.group(name) != null) {
          lines.add((command + " " + option.group(name) + option.group(3)).strip());
        }
      }
    }
    Matcher list = SUBCOMMANDS.matcher(help);
    for (Matcher name = NAME.matcher(list.find() ? list.group(1) : ""); name.find(); ) {
      lines.addAll(options(command + " " + name.group(1)));
    }
    return lines;
  }

  /** The exit status, and each JSON key that has a value, with that value's type. */
  static SortedSet<String> facts(Result result) {
    SortedSet<String> facts = new TreeSet<>();
    facts.add("status=" + result.status());
    if (result.out().startsWith("{")) {
      collect("", JsonParser.parseString(result.out()), facts);
    }
    return facts;
  }

  private static void collect(String path, JsonElement value, SortedSet<String> facts) {
    if (value.isJsonObject()) {
      value.getAsJsonObject().asMap().forEach((key, in) -> collect(path + "." + key, in, facts));
    } else if (value.isJsonArray()) {
      facts.add(path + ":array");
      value.getAsJsonArray().asList().stream()
          .filter(JsonElement::isJsonObject)
          .forEach(element -> collect(path + "[]", element, facts));
    } else if (value.isJsonPrimitive()) {
      var primitive = value.getAsJsonPrimitive();
      facts.add(
          path + (primitive.isNumber() ? ":number" : primitive.isString() ? ":text" : ":flag"));
    }
  }
}
