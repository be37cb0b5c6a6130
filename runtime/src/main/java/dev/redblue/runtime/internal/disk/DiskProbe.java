package dev.redblue.runtime.internal.disk;

import static dev.redblue.runtime.support.FileShape.BLOCK;

import com.sun.management.OperatingSystemMXBean;
import dev.redblue.runtime.support.BlockFile;
import dev.redblue.runtime.support.Haste;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.LongStream;

/** Times requests of one size as a pass makes them, on a file without a name. */
public final class DiskProbe implements AutoCloseable {
  /** The rounds of requests that make up a measurement. */
  public static final int ROUNDS = 5;

  private static final long MOST_FILE_BYTES = Haste.of(320 << 20);
  private static final int MOST_REQUESTS = 1024;
  private static final int BUFFER_BYTES = 8 << 20;

  private final BlockFile file;
  private final IoThreads threads;
  private final Arena arena;
  private final MemorySegment buffer;
  private final int bytes;
  private final int requests;

  /** What one request took, of the clock and of all CPUs. */
  public record Sample(double seconds, double cpuSeconds) {}

  /** Takes at most a quarter of the room that the folder's disk has free. */
  public DiskProbe(Path folder, int bytes) {
    this.bytes = bytes;
    Path path =
        folder.resolve(".redblue-%x.data".formatted(ThreadLocalRandom.current().nextLong()));
    try {
      long room = Math.min(MOST_FILE_BYTES, Files.getFileStore(folder).getUsableSpace() / 4);
      requests = Math.clamp(room / ROUNDS / bytes, 1, MOST_REQUESTS);
      try (RandomAccessFile made = new RandomAccessFile(path.toFile(), "rw")) {
        made.setLength((long) ROUNDS * requests * bytes);
        file = DirectFile.open(path, true);
      } finally {
        Files.deleteIfExists(path);
      }
    } catch (IOException e) {
      throw new InputException(folder + ": cannot write there: " + Messages.reason(e), e);
    }
    file.reserve(0, file.size());
    threads = new IoThreads();
    arena = Arena.ofShared();
    buffer = arena.allocate(BUFFER_BYTES, BLOCK);
    // Some disks are quick to store zeros.
    SplittableRandom random = new SplittableRandom(0);
    for (int word = 0; word < BUFFER_BYTES / Long.BYTES; word++) {
      buffer.setAtIndex(ValueLayout.JAVA_LONG, word, random.nextLong());
    }
  }

  /** One round, whose requests are no neighbours. It must be written before it is read. */
  public Sample time(int round, boolean writes) {
    List<BlockRequest> all =
        LongStream.range(0, requests)
            .mapToObj(
                request ->
                    new BlockRequest(
                        file,
                        buffer.asSlice(request * bytes % BUFFER_BYTES, bytes),
                        (request * ROUNDS + round) * bytes))
            .toList();
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    long cpu = system.getProcessCpuTime();
    long start = System.nanoTime();
    threads.transfer(all, writes, () -> false);
    return new Sample(
        (System.nanoTime() - start) / 1e9 / requests,
        (system.getProcessCpuTime() - cpu) / 1e9 / requests);
  }

  @Override
  public void close() {
    threads.close();
    file.close();
    arena.close();
  }
}
