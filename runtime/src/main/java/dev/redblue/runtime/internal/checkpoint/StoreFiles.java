package dev.redblue.runtime.internal.checkpoint;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.READ;

import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.disk.StoreHeader;
import dev.redblue.runtime.internal.store.ChronicleLayout;
import dev.redblue.scheduler.InputException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The names of a store file and of those beside it. A plan is written before its store, and a
 * checkpoint after, so whatever a killed process leaves is either whole or of no account. A file is
 * replaced only if its contents show that it belongs to a store.
 */
public record StoreFiles(Path store) {
  private static final int HEADER_BYTES = 4096;

  /** Chronicle sets the top bit of this byte while it recovers a file, and a kill leaves it set. */
  private static final int UNFINISHED_BYTE = 11;

  private static final int WITHOUT_TOP_BIT = 0x7F;

  Path plan() {
    return beside(".plan");
  }

  Path checkpoint() {
    return beside(".checkpoint");
  }

  /** Where a file is written before it takes its name; the lock makes one such name enough. */
  Path draft() {
    return beside(".redblue-draft");
  }

  Path lock() {
    return beside(".redblue-lock");
  }

  private Path beside(String suffix) {
    return Path.of(store + suffix);
  }

  /** The plan of the run that made the store, or null if there is no store yet. */
  public @Nullable Path planToResume() {
    if (!Files.exists(store)) {
      return null;
    }
    requireStoreOrNothing();
    if (!Files.exists(plan())) {
      throw new InputException(
          "cannot resume: %s has no %s beside it, so its run took no checkpoints"
              .formatted(store, plan().getFileName()));
    }
    return plan();
  }

  /** The header of that plan, if there is a store with a plan. */
  public Optional<StoredPlan> storedPlan() {
    return Files.exists(store) ? StoredPlan.read(plan()) : Optional.empty();
  }

  /** Whether the store's run cannot go on, because another release cut the same work otherwise. */
  public boolean isOutdatedFor(TaskTable tasks) {
    try {
      return Files.exists(store)
          && Checkpoint.isOne(checkpoint())
          && KernelIdentity.replaces(tasks.version(), Checkpoint.kernels(checkpoint()));
    } catch (IOException damaged) {
      return false;
    }
  }

  /** Gives the store and its files a name that is free, and returns the store's. */
  Path setAside() throws IOException {
    StoreFiles aside = new StoreFiles(beside(".old"));
    for (int copy = 2; aside.parts().stream().anyMatch(Files::exists); copy++) {
      aside = new StoreFiles(beside(".old" + copy));
    }
    List<Path> own = ownFiles();
    for (int part = 0; part < parts().size(); part++) {
      if (own.contains(parts().get(part))) {
        Files.move(parts().get(part), aside.parts().get(part));
      }
    }
    return aside.store;
  }

  private List<Path> parts() {
    return List.of(store, plan(), checkpoint());
  }

  /** The files that an earlier run left, in the order in which they may be deleted. */
  List<Path> ownFiles() throws IOException {
    List<Path> own = new ArrayList<>();
    if (Checkpoint.isOne(checkpoint())) {
      own.add(checkpoint());
    }
    if (Files.exists(store)) {
      own.add(store);
    }
    // The first release did not mark a store's plan, so there the company that it keeps must tell.
    boolean accompanied = !own.isEmpty();
    StoredPlan.read(plan())
        .filter(plan -> plan.isMarkedAsAStores() || (accompanied && plan.hasCheckpoints()))
        .ifPresent(_ -> own.add(plan()));
    return own;
  }

  /** Refuses to go on where a plan or a checkpoint would take the place of someone's file. */
  void requireNoForeignFiles() throws IOException {
    List<Path> own = ownFiles();
    for (Path file : List.of(plan(), checkpoint())) {
      if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !own.contains(file)) {
        throw new InputException(
            ("checkpoints of %s need the name %s, but that file is no part of a store, or is"
                    + " damaged; it is left as it is, so move it or name another store file")
                .formatted(store, file.getFileName()));
      }
    }
  }

  /** Refuses to take the place of a file that is not a store. An empty one may be replaced. */
  void requireStoreOrNothing() {
    if (!Files.exists(store)) {
      return;
    }
    if (!Files.isRegularFile(store)) {
      throw new InputException(store + " cannot be a store file: it is not a regular file");
    }
    try {
      String header = header();
      if (!header.isEmpty() && !isChronicle() && StoreHeader.read(store).isEmpty()) {
        throw new InputException(
            store + " is no store of this release, or a damaged one; it is left as it is");
      }
    } catch (IOException e) {
      throw new InputException(store + ": cannot read it: " + e.getMessage(), e);
    }
  }

  /** Whether there is a store, and it is a Chronicle Map. */
  public boolean isChronicle() {
    try {
      return Files.isRegularFile(store) && header().contains(ChronicleLayout.SIGNATURE);
    } catch (IOException unreadable) {
      return false;
    }
  }

  /** Returns once a file's contents would survive a power cut. */
  static void flush(Path file) throws IOException {
    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
      open.getFD().sync();
    }
  }

  /** The same for the files' names, where a folder can be opened at all. */
  void flushNames() throws IOException {
    Path folder = store.toAbsolutePath().resolveSibling(".");
    if (Files.isReadable(folder) && File.separatorChar == '/') {
      // Unlike a plain channel, this one outlives an interrupt.
      try (AsynchronousFileChannel open = AsynchronousFileChannel.open(folder, READ)) {
        open.force(true);
      }
    }
  }

  /** A hash of the store's size and header, which never change, and which Chronicle trusts. */
  long shape() throws IOException {
    return (Files.size(store) << Integer.SIZE) + header().hashCode();
  }

  /** Undoes a killed recovery's mark, for whose removal Chronicle would wait a minute. */
  void markFinished() throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(store.toFile(), "rw")) {
      file.seek(UNFINISHED_BYTE);
      int marked = file.read();
      file.seek(UNFINISHED_BYTE);
      file.write(marked & WITHOUT_TOP_BIT);
    }
  }

  private String header() throws IOException {
    try (InputStream in = Files.newInputStream(store)) {
      byte[] header = in.readNBytes(HEADER_BYTES);
      if (header.length > UNFINISHED_BYTE) {
        header[UNFINISHED_BYTE] &= WITHOUT_TOP_BIT;
      }
      return new String(header, ISO_8859_1);
    }
  }
}
