package dev.redblue.compat;

import dev.redblue.runtime.Plan;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.RunException;
import dev.redblue.runtime.Sync;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Fills a {@link Release}'s folder. Run it once, with that release's jars on the class path. */
final class Recorder {
  private static final Pattern HALF_WAY = Pattern.compile("resuming after (?!0 |(\\d+) of \\1 )");
  private static final int ATTEMPTS = 5000;

  private Recorder() {}

  /** Takes the release's folder, with its lists of calls and their inputs, and its jars' folder. */
  public static void main(String[] arguments) throws Exception {
    Release release = new Release(Path.of(arguments[0]));
    SortedSet<String> signatures = new TreeSet<>();
    try (var jars = Files.newDirectoryStream(Path.of(arguments[1]), "redblue-*.jar")) {
      for (Path jar : jars) {
        signatures.addAll(Signatures.ofJar(jar));
      }
    }
    Files.write(release.folder().resolve(Release.SIGNATURES), signatures);
    Files.write(release.folder().resolve(Release.OPTIONS), Commands.options(""));
    recordAnswers(release);
    recordStores(release);
  }

  private static void recordAnswers(Release release) throws IOException {
    Path work = Files.createTempDirectory("redblue-release");
    release.copyFiles(work);
    List<String> answers = new ArrayList<>();
    for (String call : release.lines(Release.CALLS)) {
      answers.add(String.join(" ", Commands.facts(Commands.run(call, work))));
    }
    Files.write(release.folder().resolve(Release.ANSWERS), answers);
  }

  private static void recordStores(Release release) throws IOException {
    Path stores = Files.createTempDirectory("redblue-release");
    try (RedBlue runtime = RedBlue.open()) {
      for (Sync sync : Sync.values()) {
        UserProgram program = new UserProgram(UserProgram.KERNELS * 2 / 3);
        try (Plan plan = runtime.plan(program.graph, UserProgram.options(stores, sync))) {
          plan.save(stores.resolve("user.plan"));
          program.run(plan);
        } catch (RunException _) {
          // As intended: the store is half finished.
        }
      }
    }
    for (String call : release.lines(Release.RESUMED)) {
      Release.copy(halfFinished(call), stores);
    }
    Path zip = release.folder().resolve(Release.STORES);
    Files.deleteIfExists(zip);
    try (FileSystem archive = FileSystems.newFileSystem(zip, Map.of("create", "true"))) {
      Release.copy(stores, archive.getPath("/"));
    }
  }

  /** Tries ever longer time limits, until one ends the run between two checkpoints. */
  private static Path halfFinished(String call) throws IOException {
    String profile =
        " --profile " + Files.createTempDirectory("redblue-release").resolve("profile");
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Path store = Files.createTempDirectory("redblue-release");
      Path copy = Files.createTempDirectory("redblue-release");
      Commands.run(call + profile + " --checkpoint --timeout " + (1 + attempt % 20) + "ms", store);
      Release.copy(store, copy);
      boolean halfWay =
          HALF_WAY.matcher(Commands.run(call + profile + " --resume", copy).err()).find();
      delete(copy);
      if (halfWay) {
        return store;
      }
      delete(store);
    }
    throw new IllegalStateException("no time limit stops this half way: " + call);
  }

  private static void delete(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    Files.delete(folder);
  }
}
