package dev.redblue.runtime.internal.checkpoint;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.redblue.runtime.internal.cluster.ProcessMemory;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.support.Collectives;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.WholeFile;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * One process's checkpoints. It has two files and writes them in turn, and no process starts on the
 * next before all have finished the last. So however a job dies, all have one stretch in common.
 * Inputs are not kept, but fed again and compared.
 */
public final class ClusterCheckpoints implements AutoCloseable {
  /** What the file of the plan starts with. */
  public static final String PLAN_MAGIC = "redblue-cluster ";

  private static final String MAGIC = "redblue-cluster-checkpoint ";
  private static final String VERSION = MAGIC + "1\n";
  private static final int CHUNK = 1 << 16;
  private static final long NONE = -1;

  private final Path file;
  private final byte[] plan;
  private final int process;
  private final Program program;
  private final int[] boundaries;
  private final byte[] chunk = new byte[CHUNK];
  private @Nullable StoreLock lock;
  private int inputSum;

  /** Where a run goes on, or why it cannot. Every process gets the same. */
  public record Restored(int stretch, Optional<String> refusal) {}

  /** The plan's bytes go into the file itself, and the checkpoints beside it. */
  public ClusterCheckpoints(
      Path file, byte[] plan, int process, Program program, int[] boundaries) {
    this.file = file;
    this.plan = plan;
    this.process = process;
    this.program = program;
    this.boundaries = boundaries;
  }

  /** Refuses a store that another job uses, and names that a user's own files have. */
  public void lock() {
    try {
      if (process == 0) {
        lock = StoreLock.take(new StoreFiles(file));
        requireOwn(file, PLAN_MAGIC);
      }
      requireOwn(slot(0), MAGIC);
      requireOwn(slot(1), MAGIC);
    } catch (IOException e) {
      throw new InputException(file + ": cannot write it: " + Messages.reason(e), e);
    }
  }

  private static void requireOwn(Path path, String magic) throws IOException {
    if (Files.exists(path) && !startsWith(path, magic)) {
      throw new InputException(
          path + " exists and is no part of a cluster's store, so it is left as it is");
    }
  }

  private static boolean startsWith(Path path, String text) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      return Arrays.equals(in.readNBytes(text.length()), text.getBytes(US_ASCII));
    }
  }

  private Path slot(int stretch) {
    return Path.of(file + ".process" + process + (stretch % 2 == 0 ? "a" : "b"));
  }

  private int start(int stretch) {
    return stretch > boundaries.length
        ? program.supersteps() + 1
        : stretch == 0 ? 0 : boundaries[stretch - 1];
  }

  /** Says where a run resumes. */
  public String describe(int stretch) {
    return stretch == 0
        ? file + " has no checkpoint, so the run starts from the beginning"
        : "resuming after %d of %d supersteps"
            .formatted(Math.min(start(stretch), program.supersteps()), program.supersteps());
  }

  /** Drops the checkpoints of any earlier run. */
  public void begin(Collectives all, ProcessMemory memory) {
    inputSum = sum(memory.inputs());
    try {
      Files.deleteIfExists(slot(0));
      Files.deleteIfExists(slot(1));
      new StoreFiles(file).flushNames();
    } catch (IOException e) {
      throw WholeFile.failure(file, e);
    }
    all.barrier();
    if (process == 0) {
      WholeFile.removeAbandonedDrafts(file);
      WholeFile.writeBytes(file, out -> out.write(plan));
    }
  }

  private int sum(List<MemorySegment> values) {
    CRC32C crc = new CRC32C();
    values.forEach(value -> inChunks(value, part -> crc.update(chunk, 0, copyOut(part))));
    return (int) crc.getValue();
  }

  private interface Use<E extends Exception> {
    void accept(MemorySegment part) throws E;
  }

  private static <E extends Exception> void inChunks(MemorySegment value, Use<E> use) throws E {
    for (long at = 0; at < value.byteSize(); at += CHUNK) {
      use.accept(value.asSlice(at, Math.min(CHUNK, value.byteSize() - at)));
    }
  }

  private int copyOut(MemorySegment part) {
    MemorySegment.ofArray(chunk).copyFrom(part);
    return (int) part.byteSize();
  }

  private List<MemorySegment> contents(ProcessMemory memory, int stretch) {
    List<MemorySegment> all = new ArrayList<>(memory.live(start(stretch)));
    memory
        .workspace()
        .ifPresent(
            own ->
                IntStream.range(0, own.counters().size())
                    .forEach(shade -> all.add(MemorySegment.ofBuffer(own.fastMemory(shade)))));
    return all;
  }

  /** Ties a checkpoint to its plan, and to the offsets that this release gives it. */
  private int planSum() {
    return 31 * Arrays.hashCode(plan) + new Checksums(program).ofProgram();
  }

  /** Returns once every process has the checkpoint before a stretch. */
  public void write(Collectives all, ProcessMemory memory, int stretch) {
    WholeFile.writeBytes(
        slot(stretch),
        raw -> {
          CRC32C crc = new CRC32C();
          DataOutputStream out = new DataOutputStream(new CheckedOutputStream(raw, crc));
          out.writeBytes(VERSION);
          out.writeInt(stretch);
          out.writeInt(planSum());
          out.writeInt(inputSum);
          for (MemorySegment value : contents(memory, stretch)) {
            inChunks(value, part -> out.write(chunk, 0, copyOut(part)));
          }
          out.writeInt((int) crc.getValue());
        });
    try {
      new StoreFiles(file).flushNames();
    } catch (IOException e) {
      throw WholeFile.failure(file, e);
    }
    all.barrier();
  }

  /** Fills memory, which has its inputs, from the last checkpoint that all processes have. */
  public Restored restore(Collectives all, ProcessMemory memory) {
    inputSum = sum(memory.inputs());
    long[][] stretches = all.allGather(stretchIn(slot(0)), stretchIn(slot(1)));
    int stretch =
        (int)
            Arrays.stream(stretches[0])
                .filter(
                    own ->
                        own > 0
                            && Arrays.stream(stretches)
                                .allMatch(each -> each[0] == own || each[1] == own))
                .max()
                .orElse(0);
    String fault = "";
    try {
      if (stretch > 0) {
        read(memory, stretch);
      } else if (Arrays.stream(stretches)
          .flatMapToLong(Arrays::stream)
          .anyMatch(each -> each > 1)) {
        fault = "a process's checkpoint is missing, damaged or of a later release";
      }
    } catch (EOFException _) {
      fault = slot(stretch) + " is damaged";
    } catch (IOException e) {
      fault = Messages.reason(e);
    }
    return new Restored(
        stretch,
        all.allGather(fault.getBytes(UTF_8)).stream()
            .filter(bytes -> bytes.length > 0)
            .findFirst()
            .map(bytes -> "cannot resume from " + file + ": " + new String(bytes, UTF_8)));
  }

  private static long stretchIn(Path slot) {
    try (DataInputStream in = new DataInputStream(Files.newInputStream(slot))) {
      return Arrays.equals(in.readNBytes(VERSION.length()), VERSION.getBytes(US_ASCII))
          ? in.readInt()
          : Integer.MAX_VALUE + 1L;
    } catch (IOException _) {
      return NONE;
    }
  }

  private void read(ProcessMemory memory, int stretch) throws IOException {
    CRC32C crc = new CRC32C();
    try (var in =
        new DataInputStream(
            new CheckedInputStream(
                new BufferedInputStream(Files.newInputStream(slot(stretch))), crc))) {
      in.readNBytes(VERSION.length() + Integer.BYTES);
      if (stretch > program.stretches() || in.readInt() != planSum()) {
        throw new IOException("its checkpoint is damaged, or from another plan");
      } else if (in.readInt() != inputSum) {
        throw new IOException("its run had other inputs");
      }
      for (MemorySegment value : contents(memory, stretch)) {
        inChunks(
            value,
            part -> {
              in.readFully(chunk, 0, (int) part.byteSize());
              part.copyFrom(MemorySegment.ofArray(chunk).asSlice(0, part.byteSize()));
            });
      }
      int expected = (int) crc.getValue();
      if (in.readInt() != expected || in.read() >= 0) {
        throw new EOFException();
      }
    }
  }

  @Override
  public void close() {
    if (lock != null) {
      lock.close();
      lock = null;
    }
  }
}
