package dev.redblue.runtime.internal.disk;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.redblue.runtime.internal.os.AsyncIo;
import dev.redblue.runtime.internal.os.Descriptor;
import dev.redblue.runtime.support.BlockFile;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.WholeFile;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A file under direct I/O, or under plain I/O where its file system refuses that. An interrupt
 * would close its channel, so only threads that nobody interrupts may read, write and flush.
 */
public final class DirectFile implements BlockFile {
  /** Java insists on the file system's blocks, but most disks read this little. */
  private static final int SECTOR = 512;

  private final Path path;
  private final Object identity;
  private final boolean writable;
  private final long size;
  private final FileChannel channel;
  private final FileChannel plain;
  private final @Nullable Descriptor descriptor;
  private final boolean direct;
  private final int readBlock;

  private DirectFile(Path path, boolean writable, boolean direct) throws IOException {
    this.path = path;
    this.writable = writable;
    this.direct = direct;
    BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
    identity = Objects.requireNonNullElse(attributes.fileKey(), path.toRealPath());
    size = attributes.size();
    Set<OpenOption> options = new HashSet<>(writable ? List.of(READ, WRITE) : List.of(READ));
    if (direct) {
      options.add(directOption());
    }
    channel = FileChannel.open(path, options);
    plain =
        !direct ? channel : writable ? FileChannel.open(path, READ, WRITE) : FileChannel.open(path);
    descriptor = Descriptor.open(path, writable, direct).orElse(null);
    readBlock = !direct || readsSectors() ? SECTOR : BLOCK;
  }

  /** It is supported, but naming it in the source draws a warning that nothing silences. */
  private static OpenOption directOption() {
    try {
      return (OpenOption)
          Class.forName("com.sun.nio.file.ExtendedOpenOption").getField("DIRECT").get(null);
    } catch (ReflectiveOperationException e) {
      throw new UnsupportedOperationException(e);
    }
  }

  /** Opens a file that has its final size. */
  public static DirectFile open(Path path, boolean writable) throws IOException {
    try {
      return new DirectFile(path, writable, BLOCK % Files.getFileStore(path).getBlockSize() == 0);
    } catch (IOException | UnsupportedOperationException refused) {
      return openPlain(path, writable);
    }
  }

  static DirectFile openPlain(Path path, boolean writable) throws IOException {
    return new DirectFile(path, writable, false);
  }

  /** The block that a file on a usual disk is read in. */
  public static int usualReadBlock() {
    return Descriptor.isAvailable() ? SECTOR : BLOCK;
  }

  /** A hole is read without a look at the alignment, so the disk is asked for the file's start. */
  private boolean readsSectors() {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment odd = arena.allocate(BLOCK, BLOCK).asSlice(SECTOR, SECTOR);
      return descriptor != null && descriptor.read(odd, SECTOR) == SECTOR;
    }
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public int readBlock() {
    return readBlock;
  }

  @Override
  public void read(MemorySegment buffer, long position) {
    long wanted = Math.min(buffer.byteSize(), size - position);
    try {
      for (long done = 0; done < wanted; ) {
        long got = readSome(buffer.asSlice(done), position + done);
        done += Math.max(0, got);
        if (got <= 0 || (done < wanted && done % readBlock != 0)) {
          throw cutShort();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(path + ": cannot read it: " + Messages.reason(e), e);
    }
  }

  private EOFException cutShort() throws IOException {
    return new EOFException("it ends after %d bytes, but had %d".formatted(channel.size(), size));
  }

  /** Writing would grow a file that was cut short, and what it lost would then read as zeros. */
  void requireWhole() {
    try {
      if (channel.size() < size) {
        throw cutShort();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(path + ": cannot write it: " + Messages.reason(e), e);
    }
  }

  private long readSome(MemorySegment buffer, long position) throws IOException {
    if (descriptor == null) {
      return channel.read(buffer.asByteBuffer(), position);
    }
    long got = descriptor.read(buffer, position);
    if (got < 0) {
      throw new IOException("the system failed to read at byte " + position);
    }
    return got;
  }

  @Override
  public void write(MemorySegment buffer, long position) {
    requireWhole();
    try {
      ByteBuffer bytes = buffer.asByteBuffer();
      while (bytes.hasRemaining()) {
        channel.write(bytes, position + bytes.position());
      }
      if (position + buffer.byteSize() > size) {
        channel.truncate(size);
      }
    } catch (IOException e) {
      throw WholeFile.failure(path, e);
    }
  }

  /** A request that the system can make by itself: a direct one, which ends within the file. */
  AsyncIo.@Nullable Request asynchronous(MemorySegment buffer, long position) {
    return direct && descriptor != null && position + buffer.byteSize() <= size
        ? new AsyncIo.Request(descriptor, buffer, position)
        : null;
  }

  /** Reads any range, through the page cache. */
  public void readBytes(MemorySegment buffer, long position) {
    try {
      for (ByteBuffer bytes = buffer.asByteBuffer(); bytes.hasRemaining(); ) {
        if (plain.read(bytes, position + bytes.position()) < 0) {
          throw cutShort();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(path + ": cannot read it: " + Messages.reason(e), e);
    }
  }

  /** Writes any range, through the page cache. */
  public void writeBytes(MemorySegment buffer, long position) {
    try {
      for (ByteBuffer bytes = buffer.asByteBuffer(); bytes.hasRemaining(); ) {
        plain.write(bytes, position + bytes.position());
      }
    } catch (IOException e) {
      throw WholeFile.failure(path, e);
    }
  }

  /** The name under which it was opened. */
  public String name() {
    return path.toAbsolutePath().normalize().toString();
  }

  /** Whether others can still open it. */
  public boolean hasName() {
    return Files.exists(path);
  }

  /** A network file system shows what other machines wrote once a file is opened again. */
  public void revalidate() {
    try {
      FileChannel.open(path).close();
    } catch (IOException e) {
      throw WholeFile.failure(path, e);
    }
  }

  @Override
  public boolean reserve(long position, long bytes) {
    requireWhole();
    long within = Math.min(bytes, size - position);
    return within <= 0 || (descriptor != null && descriptor.allocate(position, within));
  }

  @Override
  public void flush() {
    try {
      channel.force(false);
    } catch (IOException e) {
      throw WholeFile.failure(path, e);
    }
  }

  @Override
  public void close() {
    if (descriptor != null) {
      descriptor.close();
    }
    try (plain) {
      channel.close();
    } catch (IOException e) {
      throw WholeFile.failure(path, e);
    }
  }

  /** Whether both are one file, under any names. */
  public boolean isSameFile(DirectFile other) {
    return identity.equals(other.identity);
  }

  /** Two that write one file are equal, so that a pass never has both change one block. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DirectFile that && isSameFile(that) && writable == that.writable;
  }

  @Override
  public int hashCode() {
    return identity.hashCode();
  }
}
