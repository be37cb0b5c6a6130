package dev.redblue.array;

import dev.redblue.runtime.RawKernel;
import java.util.function.Consumer;

/** An operation that does what a test says. */
record Scripted(Consumer<Tiler> script) implements Operation {
  /** Copies its first input. */
  static final RawKernel COPY =
      frame ->
          System.arraycopy(
              frame.memory(), frame.input(0), frame.memory(), frame.output(), frame.outputLength());

  @Override
  public String name() {
    return "scripted";
  }

  @Override
  public void lay(Tiler tiler) {
    script.accept(tiler);
  }
}
