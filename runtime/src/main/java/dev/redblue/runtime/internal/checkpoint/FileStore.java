package dev.redblue.runtime.internal.checkpoint;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.compile.AddressMap;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.disk.DiskMemory;
import dev.redblue.runtime.internal.exec.Cancellation;
import dev.redblue.runtime.internal.exec.Pass;
import dev.redblue.runtime.internal.exec.Workspace;
import dev.redblue.runtime.internal.store.SlowMemory;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.WholeFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Slow memory in a file, and runs on it that survive the death of their process or a power cut.
 *
 * <p>A run goes stretch by stretch, and between two of them a new checkpoint takes the old one's
 * name. The compiler recycles no place until a checkpoint stands that has no use for it, so the
 * last checkpoint and the store always fit together, however far the next stretch had come. The
 * store is flushed before the checkpoint, and that before its name.
 */
public final class FileStore implements AutoCloseable {
  private final StoreFiles files;
  private final Program program;
  private final int[] boundaries;
  private final boolean checkpointing;
  private final Consumer<String> log;
  private final Checksums checksums;
  private final int programSum;
  private final KernelIdentity kernels;
  private int[] sums;
  private @Nullable StoreLock lock;
  private boolean resuming;
  private int firstStretch;
  private long shape;

  /** The boundaries are the supersteps that start a stretch, but for the first. */
  public FileStore(
      StoreFiles files,
      Program program,
      int[] boundaries,
      boolean checkpointing,
      Consumer<String> log) {
    this.files = files;
    this.program = program;
    this.boundaries = boundaries;
    this.checkpointing = checkpointing;
    this.log = log;
    checksums = new Checksums(program);
    programSum = checksums.ofProgram();
    kernels = KernelIdentity.of(program.tasks());
    sums = new int[program.tasks().graph().nodes()];
  }

  /** Opens the store that has a checkpoint, if asked to resume, or else makes a new one. */
  public SlowMemory open(StoreKind kind, boolean resume, Consumer<Path> planWriter) {
    try {
      lock = StoreLock.take(files);
      Files.deleteIfExists(files.draft());
      files.requireStoreOrNothing();
      boolean outdated = resume && files.isOutdatedFor(program.tasks());
      if (outdated) {
        log.accept(
            ("%s is from a release with another graph for this work, so the result is computed"
                    + " again from the inputs; the old store is kept as %s")
                .formatted(files.store(), files.setAside().getFileName()));
      }
      resuming = resume && Files.exists(files.store()) && Files.exists(files.checkpoint());
      if (resume && !resuming && !outdated) {
        log.accept(files.store() + " has no checkpoint, so the run starts from the beginning");
      }
      return resuming ? recover(kind) : create(kind, planWriter);
    } catch (IOException e) {
      throw new InputException(files.store() + ": cannot write it: " + Messages.reason(e), e);
    }
  }

  private SlowMemory create(StoreKind kind, Consumer<Path> planWriter) throws IOException {
    long checkpointBytes =
        checkpointing ? program.allFastBytes() + (long) Integer.BYTES * sums.length : 0;
    new StoreCreation(files, kind, checkpointBytes)
        .run(Files.getFileStore(files.lock()).getUsableSpace(), checkpointing ? planWriter : null);
    shape = files.shape();
    return kind.open(files, false);
  }

  private SlowMemory recover(StoreKind kind) {
    try {
      Checkpoint head = Checkpoint.head(files.checkpoint(), programSum);
      if (head.kernels() != null && !head.kernels().equals(kernels)) {
        throw new IOException(kernels.differenceFrom(head.kernels()));
      }
      shape = files.shape();
      if (head.store() != shape) {
        throw new IOException(
            "it is damaged, or from another plan: its size or header has changed");
      }
      return kind.open(files, true);
    } catch (IOException e) {
      throw refusal(String.valueOf(e.getMessage()));
    }
  }

  /** Stores the inputs; when resuming, makes sure that they are those in the store. */
  public void load(Workspace workspace, Transfer feed, Cancellation cancellation) {
    if (resuming) {
      restore(workspace, feed, cancellation);
      resuming = false;
      return;
    }
    firstStretch = 0;
    try {
      if (checkpointing && Files.deleteIfExists(files.checkpoint())) {
        files.flushNames();
      }
    } catch (IOException e) {
      throw WholeFile.failure(files.checkpoint(), e);
    }
    workspace.execute(Pass.loading(feed), cancellation);
    if (checkpointing) {
      sum(
          workspace,
          node -> program.slow().firstWrite()[node] == AddressMap.BEFORE,
          sums,
          cancellation);
    }
  }

  private void restore(Workspace workspace, Transfer feed, Cancellation cancellation) {
    int[] fed = new int[sums.length];
    int[] lengths = program.tasks().lengths();
    workspace.relay(
        feed,
        (node, memory, at) -> fed[node] = Checksums.of(memory, at, lengths[node]),
        cancellation);
    Checkpoint checkpoint;
    try {
      checkpoint = Checkpoint.read(files.checkpoint(), programSum, sums.length, workspace);
    } catch (IOException e) {
      throw refusal(String.valueOf(e.getMessage()));
    }
    sums = checkpoint.sums();
    firstStretch = checkpoint.stretch();
    int[] found = sums.clone();
    sum(workspace, node -> program.slow().isLive(node, start(firstStretch)), found, cancellation);
    for (int node = 0; node < program.tasks().userNodes(); node++) {
      cancellation.check();
      String name = program.tasks().graph().name(node);
      if (found[node] != sums[node]) {
        throw refusal(
            "it is damaged, or from another run: the value of node " + name + " is wrong");
      }
      if (program.tasks().isInput(node) && fed[node] != sums[node]) {
        throw refusal("its run had other inputs: node " + name + " differs");
      }
    }
    int resumed = Math.min(start(firstStretch), program.supersteps());
    boolean checked = checkpoint.kernels() != null && !kernels.version().isEmpty();
    log.accept(
        "resuming after %d of %d supersteps".formatted(resumed, program.supersteps())
            + (checked ? "" : "; the store's kernels have no version, and are taken to be these"));
  }

  /** Whether the next run begins at a checkpoint after the start. */
  public boolean isMidRun() {
    return firstStretch > 0;
  }

  /** Runs what is left of the program, and returns the nanoseconds that its stretches took. */
  public long run(Workspace workspace, Cancellation cancellation) {
    if (!checkpointing) {
      return workspace.execute(Pass.running(Pass.WHOLE), cancellation);
    }
    int first = firstStretch;
    firstStretch = 0;
    if (first == 0) {
      checkpoint(workspace, 0);
    }
    long nanos = 0;
    for (int stretch = first; stretch <= boundaries.length; stretch++) {
      nanos += workspace.execute(Pass.running(stretch), cancellation);
      int from = start(stretch);
      int to = start(stretch + 1);
      AddressMap slow = program.slow();
      sum(
          workspace,
          node -> slow.firstWrite()[node] >= from && slow.isLive(node, to),
          sums,
          cancellation);
      checkpoint(workspace, stretch + 1);
    }
    return nanos;
  }

  /** The stretch's first superstep. Outputs left in fast memory are saved after the last one. */
  private int start(int stretch) {
    if (stretch > boundaries.length) {
      return program.supersteps() + 1;
    }
    return stretch == 0 ? 0 : boundaries[stretch - 1];
  }

  private void sum(
      Workspace workspace, IntPredicate wanted, int[] into, Cancellation cancellation) {
    SlowMemory.Port port = workspace.store().port();
    try {
      for (int node : IntStream.range(0, into.length).filter(wanted).toArray()) {
        cancellation.check();
        into[node] = checksums.stored(port, node);
      }
    } finally {
      port.release();
    }
  }

  private void checkpoint(Workspace workspace, int stretch) {
    try {
      try {
        if (workspace.store() instanceof DiskMemory disk) {
          disk.flush();
        } else {
          StoreFiles.flush(files.store());
        }
        new Checkpoint(programSum, kernels, shape, stretch, sums).write(files.draft(), workspace);
        StoreFiles.flush(files.draft());
        Files.move(files.draft(), files.checkpoint(), ATOMIC_MOVE);
        files.flushNames();
      } finally {
        Files.deleteIfExists(files.draft());
      }
    } catch (IOException e) {
      throw WholeFile.failure(files.checkpoint(), e);
    }
  }

  private InputException refusal(String why) {
    return new InputException("cannot resume from " + files.store() + ": " + why);
  }

  @Override
  public void close() {
    if (lock != null) {
      lock.close();
      lock = null;
    }
  }
}
