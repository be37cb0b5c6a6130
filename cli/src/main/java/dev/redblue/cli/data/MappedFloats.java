package dev.redblue.cli.data;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The floats of a .npy file, where they lie.
 *
 * @param scalar whether the file has no dimension at all
 */
public record MappedFloats(Shape shape, boolean scalar, MemorySegment values) {
  /** Those of a file, if it holds floats that need no conversion. */
  public static Optional<MappedFloats> of(Path file) {
    return DataFiles.isNpy(file) ? NpyFiles.mapFloats(file) : Optional.empty();
  }
}
