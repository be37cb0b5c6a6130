package dev.redblue.cli;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.io.GraphFiles;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "convert",
    description = "Write a graph in another format.",
    footer = {"", "Example:", "  redblue convert graph.hdag graph.dot"})
final class ConvertCommand implements Subcommand {
  @Mixin GraphInput input;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "OUT",
      description = "The file to write: .hdag or .txt, .dot or .gv, or .mtx.")
  @Nullable Path positional;

  @Option(names = "--out", paramLabel = "FILE", description = "The same as OUT.")
  @Nullable Path named;

  @Option(
      names = "--to",
      paramLabel = "hdag|dot|mtx",
      description = "The format, where OUT's extension does not tell it.")
  @Nullable String format;

  @Mixin Output output;

  @Override
  public Integer call() {
    Path out = positional != null ? positional : named;
    if (out == null || (positional != null && named != null)) {
      throw new InputException("name one file to write, as in: redblue convert in.hdag out.dot");
    }
    GraphFiles.Format chosen = format == null ? GraphFiles.Format.of(out) : named(format);
    output.willWrite(out);
    Graph graph = input.read(output);
    output.progress("writing " + out);
    GraphFiles.write(out, graph, chosen, output::note);
    output.print(
        new Summary().graph(graph).line("wrote", out.toString()).key("out", out.toString()));
    return OK;
  }

  private static GraphFiles.Format named(String format) {
    return switch (format.toLowerCase(Locale.ROOT)) {
      case "hdag" -> GraphFiles.Format.HYPERDAG;
      case "dot" -> GraphFiles.Format.DOT;
      case "mtx" -> GraphFiles.Format.MATRIX_MARKET;
      default -> throw new InputException("--to is one of hdag, dot, mtx, not '" + format + "'");
    };
  }
}
