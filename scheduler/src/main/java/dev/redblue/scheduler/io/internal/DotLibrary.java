package dev.redblue.scheduler.io.internal;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.OptionalLibrary;
import dev.redblue.scheduler.support.TextFile;
import java.util.List;

/** The DOT parser, which users who read no DOT may exclude. */
public final class DotLibrary {
  private static final OptionalLibrary PARSER =
      new OptionalLibrary(
          "org.graphper:graph-support-dot",
          "graph.support.dot",
          List.of("org.antlr.v4.runtime.Parser", "org.graphper.parser.grammar.DOTParser"));

  private DotLibrary() {}

  /** Refuses the file unless a {@code DotReader} can be made. */
  public static void require(TextFile file) {
    List<Module> modules = PARSER.modules();
    if (modules.isEmpty()) {
      throw new InputException(file.name() + ": " + PARSER.absence("reading DOT"));
    }
    for (Module module : modules) {
      DotLibrary.class.getModule().addReads(module);
    }
  }
}
