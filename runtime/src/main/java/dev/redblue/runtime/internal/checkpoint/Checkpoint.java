package dev.redblue.runtime.internal.checkpoint;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.redblue.runtime.internal.exec.Workspace;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UTFDataFormatException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * What a run needs beside its store to go on. The file also holds every shade's fast memory, and
 * ends with its own checksum.
 *
 * @param program a checksum of the compiled program, which fixes every place and offset
 * @param kernels the kernels that wrote it, or null in version 1 of the format
 * @param store the {@linkplain StoreFiles#shape shape} of the store's file
 * @param stretch the first stretch that has not run
 * @param sums the checksum of each value that is alive in the store
 */
record Checkpoint(
    int program, @Nullable KernelIdentity kernels, long store, int stretch, int[] sums) {
  private static final String MAGIC = "redblue-checkpoint ";
  private static final String VERSION_1 = MAGIC + "1\n";
  private static final String VERSION_2 = MAGIC + "2\n";
  private static final int CHUNK_DOUBLES = 1 << 13;

  void write(Path file, Workspace workspace) throws IOException {
    CRC32C crc = new CRC32C();
    try (var out =
        new DataOutputStream(
            new CheckedOutputStream(new BufferedOutputStream(Files.newOutputStream(file)), crc))) {
      out.writeBytes(VERSION_2);
      out.writeInt(program);
      out.writeUTF(Objects.requireNonNull(kernels).version());
      out.writeLong(kernels.digest());
      out.writeLong(store);
      out.writeInt(stretch);
      for (int sum : sums) {
        out.writeInt(sum);
      }
      ByteBuffer chunk = ByteBuffer.allocate(CHUNK_DOUBLES * Double.BYTES);
      for (int shade = 0; shade < workspace.counters().size(); shade++) {
        DoubleBuffer memory = workspace.fastMemory(shade);
        for (int at = 0; at < memory.limit(); at += CHUNK_DOUBLES) {
          int count = Math.min(CHUNK_DOUBLES, memory.limit() - at);
          chunk.asDoubleBuffer().put(0, memory, at, count);
          out.write(chunk.array(), 0, count * Double.BYTES);
        }
      }
      out.writeInt((int) crc.getValue());
    }
  }

  /** Whether the file is a checkpoint, of any version. */
  static boolean isOne(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return MAGIC.equals(new String(in.readNBytes(MAGIC.length()), US_ASCII));
    }
  }

  /** Reads the head alone, without the sums, and checks the program that it is for. */
  static Checkpoint head(Path file, int program) throws IOException {
    try (var in = new DataInputStream(Files.newInputStream(file))) {
      return head(in, program, 0);
    }
  }

  private static Checkpoint head(DataInputStream in, int program, int nodes) throws IOException {
    try {
      Checkpoint head = head(in, nodes);
      if (head.program != program) {
        throw new IOException("its checkpoint is from another plan");
      }
      return head;
    } catch (EOFException | UTFDataFormatException e) {
      throw new IOException("its checkpoint is damaged", e);
    }
  }

  private static Checkpoint head(DataInputStream in, int nodes) throws IOException {
    String version = new String(in.readNBytes(VERSION_2.length()), US_ASCII);
    if (!version.equals(VERSION_1) && !version.equals(VERSION_2)) {
      throw new IOException("its checkpoint is damaged, or of a later release");
    }
    int program = in.readInt();
    KernelIdentity kernels =
        version.equals(VERSION_1) ? null : new KernelIdentity(in.readUTF(), in.readLong());
    return new Checkpoint(program, kernels, in.readLong(), in.readInt(), new int[nodes]);
  }

  /** The kernels that wrote a checkpoint, or null if it does not say. */
  static @Nullable KernelIdentity kernels(Path file) throws IOException {
    try (var in = new DataInputStream(Files.newInputStream(file))) {
      return head(in, 0).kernels;
    }
  }

  /** Reads all of it, and fills fast memory. */
  static Checkpoint read(Path file, int program, int nodes, Workspace workspace)
      throws IOException {
    CRC32C crc = new CRC32C();
    try (var in =
        new DataInputStream(
            new CheckedInputStream(new BufferedInputStream(Files.newInputStream(file)), crc))) {
      Checkpoint checkpoint = head(in, program, nodes);
      for (int node = 0; node < nodes; node++) {
        checkpoint.sums[node] = in.readInt();
      }
      ByteBuffer chunk = ByteBuffer.allocate(CHUNK_DOUBLES * Double.BYTES);
      for (int shade = 0; shade < workspace.counters().size(); shade++) {
        DoubleBuffer memory = workspace.fastMemory(shade);
        for (int at = 0; at < memory.limit(); at += CHUNK_DOUBLES) {
          int count = Math.min(CHUNK_DOUBLES, memory.limit() - at);
          in.readFully(chunk.array(), 0, count * Double.BYTES);
          memory.put(at, chunk.asDoubleBuffer(), 0, count);
        }
      }
      int expected = (int) crc.getValue();
      if (in.readInt() != expected || in.read() >= 0) {
        throw new IOException("its checkpoint is damaged");
      }
      return checkpoint;
    } catch (EOFException e) {
      throw new IOException("its checkpoint is damaged", e);
    }
  }
}
