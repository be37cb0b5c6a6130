package dev.redblue.cli.data;

import dev.redblue.kernels.support.NpyFormat;
import dev.redblue.runtime.support.Cluster;
import dev.redblue.runtime.support.MappedFiles;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.WholeFile;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * A run's output files. Where arrays lie in files, a result for a .npy file is computed straight
 * into its draft, which takes the file's name only once the result is verified.
 */
public final class ResultFiles implements AutoCloseable {
  /** Stands for the file of a result that is not written. */
  public static final int NONE = -1;

  private final List<Path> files;
  private final Storage storage;
  private final Map<Integer, WholeFile> drafts = new HashMap<>();
  private final Map<Integer, MemorySegment> mapped = new HashMap<>();

  /** Creates nothing yet. */
  public ResultFiles(List<Path> files, Storage storage) {
    this.files = files;
    this.storage = storage;
  }

  /** Zeros for the result that goes into one of the files. */
  public MemorySegment allocate(int file, Shape shape, boolean scalar, boolean single) {
    if (file == NONE || !takesDraft(files.get(file))) {
      return single ? storage.floats(shape.doubles()) : storage.zeros(shape.doubles());
    }
    int width = single ? Float.BYTES : Double.BYTES;
    long bytes = shape.doubles() * width;
    byte[] header = NpyHeader.of(shape, scalar, width, NpyFormat.alignmentFor(bytes));
    String draft = Cluster.fromLeader("a draft", () -> begin(file, header, bytes).toString());
    return (Cluster.isLeader()
            ? Objects.requireNonNull(mapped.get(file))
            : join(files.get(file), Path.of(draft)))
        .asSlice(header.length);
  }

  private Path begin(int file, byte[] header, long bytes) {
    WholeFile.removeAbandonedDrafts(files.get(file));
    WholeFile whole = WholeFile.begin(files.get(file));
    drafts.put(file, whole);
    try {
      FileStore disk = Files.getFileStore(whole.draft());
      long free = disk.getUsableSpace();
      // Some file systems tell no size.
      if (bytes > free && disk.getTotalSpace() > 0) {
        throw new InputException(
            "%s needs %d bytes, but its disk has %d free".formatted(files.get(file), bytes, free));
      }
      Files.write(whole.draft(), header);
      mapped.put(file, MappedFiles.create(whole.draft(), header.length + bytes));
      return whole.draft();
    } catch (IOException e) {
      throw WholeFile.failure(files.get(file), e);
    }
  }

  private static MemorySegment join(Path file, Path draft) {
    try {
      return MappedFiles.map(draft, true);
    } catch (IOException e) {
      throw new InputException(
          file + " must be on a file system that all processes share: " + Messages.reason(e), e);
    }
  }

  private boolean takesDraft(Path file) {
    return storage.isMapped()
        && DataFiles.extension(file).equals(".npy")
        && !WholeFile.isStream(file)
        && ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN;
  }

  /** Makes one of the files appear: from its draft, or else from its data. */
  public void write(int file, Supplier<TypedData> data) {
    WholeFile whole = drafts.get(file);
    try {
      if (whole == null) {
        DataFiles.write(files.get(file), data.get());
      } else {
        whole.commit();
      }
    } catch (IOException e) {
      throw WholeFile.failure(files.get(file), e);
    }
  }

  /** Removes the drafts that are left. */
  @Override
  public void close() {
    drafts.values().forEach(WholeFile::close);
  }
}
