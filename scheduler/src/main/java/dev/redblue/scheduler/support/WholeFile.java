package dev.redblue.scheduler.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.redblue.scheduler.InputException;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * An output file that appears whole or not at all. It is written under another name beside its
 * place, flushed to the disk and renamed. A symbolic link is followed and an existing file's
 * permissions are kept. A device or a pipe cannot be replaced, so it is written directly.
 *
 * <p>A place that cannot be used is an {@link InputException}; a failure while writing, such as a
 * full disk, is an {@link UncheckedIOException}.
 */
public final class WholeFile implements AutoCloseable {
  private static final int MOST_LINKS = 40;
  private static final int BUFFER = 1 << 16;
  private static final Set<Path> DRAFTS = ConcurrentHashMap.newKeySet();

  static {
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(WholeFile::removeOwnDrafts));
    } catch (IllegalStateException _) {
      // The first file is written during shutdown, and its close() removes the draft.
    }
  }

  private final Path target;
  private final Path draft;

  /** Writes a file's content. */
  @FunctionalInterface
  public interface Content<T> {
    /** Writes all of it, and leaves the destination open. */
    void writeTo(T out) throws IOException;
  }

  private WholeFile(Path target, Path draft) {
    this.target = target;
    this.draft = draft;
  }

  /** Writes a file of UTF-8 text. */
  public static void writeText(Path file, Content<Writer> content) {
    writeBytes(
        file,
        out -> {
          Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8), BUFFER);
          content.writeTo(writer);
          writer.flush();
        });
  }

  /** Writes a file of bytes. */
  public static void writeBytes(Path file, Content<OutputStream> content) {
    try {
      if (isStandardOutput(file)) {
        // Opening it again would lose the position that it shares with the shell.
        System.out.flush();
        writeBuffered(new FileOutputStream(FileDescriptor.out), content);
      } else if (isStream(file)) {
        try (OutputStream out = Files.newOutputStream(file, WRITE, APPEND)) {
          writeBuffered(out, content);
        }
      } else {
        try (WholeFile whole = begin(file)) {
          try (OutputStream out = Files.newOutputStream(whole.draft, WRITE)) {
            writeBuffered(out, content);
          }
          whole.commit();
        }
      }
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  private static void writeBuffered(OutputStream out, Content<OutputStream> content)
      throws IOException {
    OutputStream buffered = new BufferedOutputStream(out, BUFFER);
    content.writeTo(buffered);
    buffered.flush();
  }

  /** Refuses a place that cannot be written. Call it before long work. */
  public static void requireWritable(Path file) {
    if (!isStream(file)) {
      begin(file).close();
    }
  }

  /** Whether the path names this process's standard output. */
  public static boolean isStandardOutput(Path file) {
    return Set.of("/dev/stdout", "/dev/fd/1", "/proc/self/fd/1").contains(follow(file).toString());
  }

  /** Whether the path names a device, a pipe or an open descriptor. */
  public static boolean isStream(Path file) {
    Path target = follow(file);
    return isDescriptor(target)
        || (Files.exists(target) && !Files.isRegularFile(target) && !Files.isDirectory(target));
  }

  /** Creates the empty draft of a file that is not a {@linkplain #isStream stream}. */
  public static WholeFile begin(Path file) {
    Path target = follow(file);
    String name = DraftNames.next();
    WholeFile whole = new WholeFile(target, target.resolveSibling(name));
    try {
      if (Files.isDirectory(target)) {
        throw new IOException("it is a directory");
      } else if (Files.exists(target) && !Files.isWritable(target)) {
        throw new IOException("it is read-only");
      }
      DRAFTS.add(whole.draft);
      Files.createFile(whole.draft);
      var permissions = Files.getFileAttributeView(whole.draft, PosixFileAttributeView.class);
      if (permissions != null && Files.exists(target)) {
        permissions.setPermissions(Files.getPosixFilePermissions(target));
      }
      return whole;
    } catch (IOException e) {
      whole.close();
      throw new InputException(file + ": cannot write it: " + Messages.reason(e), e);
    }
  }

  /** Removes this process's drafts, as it ends. */
  public static void removeOwnDrafts() {
    DRAFTS.forEach(WholeFile::discard);
  }

  /** Removes the drafts beside a file that killed processes of this machine have left. */
  public static void removeAbandonedDrafts(Path file) {
    try (DirectoryStream<Path> drafts =
        Files.newDirectoryStream(
            Objects.requireNonNull(follow(file).getParent()), DraftNames::isAbandoned)) {
      drafts.forEach(WholeFile::discard);
    } catch (IOException | DirectoryIteratorException _) {
      // Writing the file will tell what is wrong with its folder.
    }
  }

  /** Where the content goes until it is committed. */
  public Path draft() {
    return draft;
  }

  /** Puts the draft in the file's place. */
  public void commit() throws IOException {
    try (FileChannel channel = FileChannel.open(draft, WRITE)) {
      channel.force(true);
    }
    Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
  }

  /** The report of a failure while writing. */
  public static UncheckedIOException failure(Path file, IOException cause) {
    return new UncheckedIOException(file + ": cannot write it: " + Messages.reason(cause), cause);
  }

  /** Removes the draft, unless it was committed. */
  @Override
  public void close() {
    discard(draft);
    DRAFTS.remove(draft);
  }

  private static void discard(Path draft) {
    try {
      Files.deleteIfExists(draft);
    } catch (IOException _) {
      // Reporting this would hide the failure that left the draft unfinished.
    }
  }

  private static Path follow(Path file) {
    Path path = file.toAbsolutePath();
    try {
      for (int links = 0; !isDescriptor(path) && Files.isSymbolicLink(path); links++) {
        if (links == MOST_LINKS) {
          throw new IOException("too many levels of symbolic links");
        }
        path = Objects.requireNonNull(path.getParent()).resolve(Files.readSymbolicLink(path));
      }
      return path;
    } catch (IOException e) {
      throw new InputException(file + ": cannot write it: " + Messages.reason(e), e);
    }
  }

  private static boolean isDescriptor(Path path) {
    return path.toString().matches("/dev/std(out|err)|(/dev|/proc/\\w+)/fd/\\d+");
  }
}
