package dev.redblue.compat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The folder that holds what a release offered and wrote. */
record Release(Path folder) {
  static final String SIGNATURES = "signatures.txt";
  static final String OPTIONS = "options.txt";
  static final String CALLS = "calls.txt";
  static final String ANSWERS = "answers.txt";
  static final String RESUMED = "resumed-calls.txt";
  static final String STORES = "stores.zip";
  static final String FILES = "files";

  static List<Release> all() throws IOException {
    Path root = Path.of(System.getProperty("redblue.root"), "compat/src/test/resources/releases");
    try (Stream<Path> folders = Files.list(root)) {
      return folders.sorted().map(Release::new).toList();
    }
  }

  /** The lines of one of its files, without comments. */
  List<String> lines(String name) {
    try {
      return Files.readAllLines(folder.resolve(name)).stream()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void copyFiles(Path target) throws IOException {
    copy(folder.resolve(FILES), target);
  }

  void copyStores(Path target) throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(folder.resolve(STORES))) {
      copy(zip.getPath("/"), target);
    }
  }

  static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.list(from)) {
      for (Path file : files.sorted().toList()) {
        Files.copy(file, to.resolve(file.getFileName().toString()));
      }
    }
  }

  @Override
  public String toString() {
    return folder.getFileName().toString();
  }
}
