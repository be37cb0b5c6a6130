package dev.redblue.compat;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.constantpool.Utf8Entry;
import java.lang.reflect.AccessFlag;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What is API stays apart from what is not, in the sources and in the compiled classes. */
class ArchitectureTest {
  /** A class from each artifact of the library. */
  private static final List<String> LIBRARY =
      List.of(
          "dev.redblue.scheduler.Graph", "dev.redblue.runtime.Plan", "dev.redblue.kernels.Product");

  private static final Pattern INTERNAL =
      Pattern.compile("dev\\.redblue\\.(\\w+\\.)+internal\\.[\\w.]+");
  private static final Pattern CLASS = Pattern.compile("dev/redblue/[\\w/]+");

  /** What each top-level class, with those nested in it, refers to. */
  private static final Map<String, Set<String>> USES = new TreeMap<>();

  private static final Set<String> NOT_PUBLIC = new TreeSet<>();

  @BeforeAll
  static void readClasses() throws Exception {
    for (String name : LIBRARY) {
      Path place =
          Path.of(
              Signatures.load(name).getProtectionDomain().getCodeSource().getLocation().toURI());
      try (FileSystem jar = Files.isDirectory(place) ? null : FileSystems.newFileSystem(place)) {
        for (Path file : files(jar == null ? place : jar.getPath("/"), ".class")) {
          read(ClassFile.of().parse(Files.readAllBytes(file)));
        }
      }
    }
    assertThat(USES.get("dev.redblue.runtime.Plan")).anyMatch(ArchitectureTest::isInternal);
  }

  private static void read(ClassModel model) {
    String[] nesting = model.thisClass().asInternalName().replace('/', '.').split("\\$", -1);
    String name = nesting[0];
    if (name.endsWith("-info")) {
      return;
    }
    if (nesting.length == 1 && !model.flags().has(AccessFlag.PUBLIC)) {
      NOT_PUBLIC.add(name);
    }
    Set<String> used = USES.computeIfAbsent(name, _ -> new TreeSet<>());
    for (var entry : model.constantPool()) {
      if (entry instanceof Utf8Entry text) {
        CLASS
            .matcher(text.stringValue())
            .results()
            .forEach(m -> used.add(m.group().replace('/', '.')));
      }
    }
    used.remove(name);
  }

  @Test
  void noModuleNamesAnothersInternalPackages() throws IOException {
    List<String> faults = new ArrayList<>();
    List<Path> modules;
    try (Stream<Path> all = Files.list(Path.of(System.getProperty("redblue.root")))) {
      modules = all.filter(module -> Files.isDirectory(module.resolve("src/main"))).toList();
    }
    for (Path module : modules) {
      String own = "dev.redblue." + module.getFileName() + ".";
      for (Path file : files(module.resolve("src/main"), ".java")) {
        INTERNAL
            .matcher(Files.readString(file))
            .results()
            .map(MatchResult::group)
            .filter(name -> !name.startsWith(own))
            .forEach(name -> faults.add(file.getFileName() + " names " + name));
      }
    }

    assertThat(modules).hasSizeGreaterThan(LIBRARY.size());
    assertThat(faults).isEmpty();
  }

  @Test
  void apiPackagesHoldOnlyPublicClasses() {
    assertThat(NOT_PUBLIC).isNotEmpty().filteredOn(ArchitectureTest::isApi).isEmpty();
  }

  @Test
  void noCycleLeavesAnInternalPackage() {
    List<String> cycles = new ArrayList<>();
    USES.forEach(
        (name, uses) -> {
          if (isInternal(name)) {
            uses.stream()
                .filter(used -> !packageOf(used).equals(packageOf(name)))
                .forEach(
                    used ->
                        pathBetween(used, name)
                            .ifPresent(path -> cycles.add(name + " -> " + path)));
          }
        });

    assertThat(pathBetween("dev.redblue.runtime.Node", "dev.redblue.scheduler.Graph")).isPresent();
    assertThat(cycles).isEmpty();
  }

  private static Optional<String> pathBetween(String from, String to) {
    Map<String, String> paths = new HashMap<>(Map.of(from, from));
    Queue<String> open = new ArrayDeque<>(List.of(from));
    while (!open.isEmpty()) {
      String name = open.remove();
      for (String next : USES.getOrDefault(name, Set.of())) {
        if (paths.putIfAbsent(next, paths.get(name) + " -> " + next) == null) {
          open.add(next);
        }
      }
    }
    return Optional.ofNullable(paths.get(to));
  }

  private static String packageOf(String name) {
    return name.substring(0, name.lastIndexOf('.'));
  }

  private static boolean isInternal(String name) {
    return name.contains(".internal.");
  }

  private static boolean isApi(String name) {
    return !isInternal(name) && !name.contains(".support.");
  }

  private static List<Path> files(Path folder, String ending) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(file -> file.toString().endsWith(ending)).toList();
    }
  }
}
