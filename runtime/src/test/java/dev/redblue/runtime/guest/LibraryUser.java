package dev.redblue.runtime.guest;

import dev.redblue.runtime.Node;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Settings;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.io.GraphFiles;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;

/** Tries each feature that needs an optional library, and prints what came of it. */
public final class LibraryUser {
  private LibraryUser() {}

  /** Takes a folder to work in. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    Path dot = Files.writeString(folder.resolve("g.dot"), "digraph { a -> b }");
    PlanOptions options = PlanOptions.defaults().withShades(1).withCosts(1, 0);
    PlanOptions inFile = options.withStoreFile(folder.resolve("store")).withCheckpoints(1);
    Settings quiet = Settings.defaults().withLog(_ -> {});
    attempt("arena", () -> run(quiet, options));
    attempt("chronicle", () -> run(quiet.withStore(Store.CHRONICLE), options));
    attempt("file", () -> run(quiet, inFile));
    attempt("resume", () -> run(quiet, inFile.withResume(true)));
    attempt("dot", () -> GraphFiles.read(dot).edges() + " edge");
    attempt("meters", () -> Metered.runs(quiet, options) + " run");
  }

  private static void attempt(String feature, Supplier<Object> use) {
    try {
      System.out.println(feature + ": " + use.get());
    } catch (InputException e) {
      System.out.println(feature + " refused: " + e.getMessage());
    }
  }

  private static double run(Settings settings, PlanOptions options) {
    TaskGraph graph = new TaskGraph();
    Node answer = graph.node("answer", 1, (_, out) -> out.set(0, 42));
    try (RedBlue runtime = RedBlue.open(settings)) {
      return runtime.plan(graph, options).run(Map.of()).get(answer)[0];
    }
  }

  private static final class Metered {
    static long runs(Settings settings, PlanOptions options) {
      try {
        return Counting.runs(settings, options);
      } catch (NoClassDefFoundError absent) {
        // Without Micrometer there is no registry to pass.
        settings.withMeterRegistry(null);
        throw absent;
      }
    }
  }

  private static final class Counting {
    static long runs(Settings settings, PlanOptions options) {
      SimpleMeterRegistry registry = new SimpleMeterRegistry();
      run(settings.withMeterRegistry(registry), options);
      return registry.timer("redblue.run").count();
    }
  }
}
