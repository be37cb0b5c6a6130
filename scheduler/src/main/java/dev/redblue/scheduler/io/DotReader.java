package dev.redblue.scheduler.io;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.io.internal.TextFile;
import java.util.function.Consumer;

final class DotReader {
  private final TextFile file;

  DotReader(TextFile file, GraphFiles.Weights weights, Consumer<String> notes) {
    this.file = file;
  }

  Graph graph() {
    throw file.error(file.number(), "DOT cannot be read yet");
  }
}
