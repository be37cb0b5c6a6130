package dev.redblue.runtime.internal.plan;

import dev.redblue.runtime.RunException;
import dev.redblue.runtime.Store;
import dev.redblue.runtime.internal.checkpoint.StoreFiles;
import dev.redblue.runtime.internal.cluster.NetworkCosts;
import dev.redblue.runtime.internal.cluster.NetworkProbe;
import dev.redblue.runtime.internal.disk.StoreHeader;
import dev.redblue.runtime.internal.exec.Cancellation;
import dev.redblue.runtime.internal.exec.WorkerPool;
import dev.redblue.runtime.internal.os.NativeMemory;
import dev.redblue.runtime.internal.os.Topology;
import dev.redblue.runtime.internal.predict.Calibrator;
import dev.redblue.runtime.internal.predict.DistanceScale;
import dev.redblue.runtime.internal.predict.Predictor;
import dev.redblue.runtime.internal.predict.Profile;
import dev.redblue.runtime.internal.predict.SimulatedMachine;
import dev.redblue.runtime.support.Cluster;
import dev.redblue.runtime.support.Collectives;
import dev.redblue.scheduler.InputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a runtime's plans share, and whose turn it is to use it.
 *
 * <p>Calls take turns under one lock, which guards the pool and every plan's memory. A call
 * registers itself before it looks whether the runtime is closed, and closing marks that before it
 * cancels the registered calls. So each call is either refused or cancelled, and none holds up a
 * close for longer than a stopped run takes.
 */
public final class Engine {
  private static final long LOOK_MILLIS = 5;

  /** A store file is for data that dwarfs memory, and calibration should not. */
  private static final long PROBE_BYTES_BESIDE_A_FILE = 8 << 20;

  public final EngineSettings settings;
  public final Topology topology = Topology.detect();
  public final WorkerPool pool;
  public final Profile profile;
  public final @Nullable Cluster cluster;
  public final @Nullable SimulatedMachine simulated;

  /** Measured before a cluster's first plan, since it depends on where the job was placed. */
  volatile NetworkCosts network = NetworkCosts.NONE;

  /** What frees the memory of each plan that holds some. */
  final Set<Runnable> holders = new HashSet<>();

  private final ReentrantLock turn = new ReentrantLock(true);
  private final Map<Cancellation, Object> callers = new ConcurrentHashMap<>();
  private final AtomicReference<Map.@Nullable Entry<Cancellation, Object>> unopposed =
      new AtomicReference<>();
  private volatile boolean closed;
  private long safeMemory;

  public Engine(EngineSettings settings) {
    this.settings = settings;
    simulated = settings.simulated();
    if (simulated != null && settings.cluster()) {
      throw new InputException("a simulated machine is in no real cluster: state its processes");
    }
    cluster = settings.cluster() ? Cluster.join() : null;
    pool = new WorkerPool(topology, settings.pinning());
    profile =
        settings.profile() == null || (cluster != null && cluster.process() > 0)
            ? Profile.inMemory(topology)
            : Profile.inFile(settings.profile(), topology, settings.log());
  }

  public int processes() {
    return simulated != null ? simulated.processes() : cluster == null ? 1 : cluster.processes();
  }

  /** The same on every process. */
  public int defaultShades() {
    return simulated != null
        ? simulated.cores()
        : cluster == null ? topology.defaultShades() : cluster.hosts().shades();
  }

  /** The same on every process. */
  public long cacheBytes() {
    return simulated != null
        ? simulated.cacheBytes()
        : cluster == null ? topology.cacheBytes() : cluster.hosts().cacheBytes();
  }

  void measureNetwork(Collectives all) {
    if (all.max(network.equals(NetworkCosts.NONE) ? 1 : 0) > 0) {
      network = NetworkProbe.measure(all);
    }
  }

  /** Does some work for an owner by which it can be cancelled. It takes turns as it needs them. */
  public <T> T register(Object owner, @Nullable Duration limit, Function<Cancellation, T> work) {
    Cancellation cancellation = new Cancellation(limit);
    callers.put(cancellation, owner);
    try {
      requireOpen();
      return work.apply(cancellation);
    } finally {
      callers.remove(cancellation);
    }
  }

  /** Does some work in its turn, for an owner by which it can be cancelled. */
  public <T> T call(Object owner, @Nullable Duration limit, Function<Cancellation, T> work) {
    requireOutsideKernels();
    if (turn.hasQueuedThreads() || turn.isHeldByCurrentThread() || !turn.tryLock()) {
      return register(owner, limit, cancellation -> inTurn(cancellation, work));
    }
    // With the turn in hand there is one such call, and a field is quicker than the map.
    Cancellation cancellation = new Cancellation(limit);
    unopposed.set(Map.entry(cancellation, owner));
    try {
      requireOpen();
      cancellation.check();
      return perform(cancellation, work);
    } finally {
      unopposed.setRelease(null);
      turn.unlock();
    }
  }

  private <T> T inTurn(Cancellation cancellation, Function<Cancellation, T> work) {
    requireOutsideKernels();
    awaitTurn(cancellation);
    try {
      requireOpen();
      return perform(cancellation, work);
    } finally {
      turn.unlock();
    }
  }

  private static <T> T perform(Cancellation cancellation, Function<Cancellation, T> work) {
    try {
      return work.apply(cancellation);
    } catch (RunException e) {
      if (e.getCause() instanceof InputException badData) {
        // The data is at fault, and where its kernel ran would only get in the way.
        throw badData;
      }
      throw e;
    }
  }

  private void awaitTurn(Cancellation cancellation) {
    while (true) {
      cancellation.check();
      try {
        if (turn.tryLock(LOOK_MILLIS, TimeUnit.MILLISECONDS)) {
          return;
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Does work that may need to measure the machine, as part of a registered call. */
  public <T> T calibrate(Cancellation cancellation, Function<Calibrator, T> work) {
    return inTurn(
        cancellation,
        _ -> {
          try (Calibrator calibrator =
              new Calibrator(profile, pool, cancellation, settings.log())) {
            return work.apply(calibrator);
          } catch (OutOfMemoryError e) {
            throw new InputException(
                "calibration needs room for the largest node on each shade, but the heap holds %d MiB; raise -Xmx"
                    .formatted(Runtime.getRuntime().maxMemory() >> 20),
                e);
          }
        });
  }

  /** Main memory of a kind, with no store file. */
  public Predictor.Hardware hardware(Store store, int shades) {
    return hardware(store, shades, DistanceScale.affordable(shades), null);
  }

  /** What a plan runs on. A disk's buffers are like the arena. */
  Predictor.Hardware hardware(PlanRequest options, boolean onDisk, int shades) {
    if (cluster != null) {
      return hardware(
          Store.ARENA,
          shades,
          Math.min(
              DistanceScale.affordable(shades),
              options.memory().isPresent() ? PROBE_BYTES_BESIDE_A_FILE : Long.MAX_VALUE),
          null);
    } else if (options.storeFile() == null) {
      return hardware(settings.store(), shades);
    }
    long most = Math.min(DistanceScale.affordable(shades), PROBE_BYTES_BESIDE_A_FILE);
    return onDisk
        ? hardware(Store.ARENA, shades, most, options.storeFile().toAbsolutePath().getParent())
        : hardware(Store.CHRONICLE, shades, most, null);
  }

  private Predictor.Hardware hardware(
      Store store, int shades, long probeBytes, @Nullable Path disk) {
    DistanceScale distances = new DistanceScale(topology, shades, probeBytes);
    return new Predictor.Hardware(
        store, shades, topology.usable(), topology.cacheBytes(), probeBytes, distances, disk);
  }

  /**
   * A plan's bound on memory, if it runs on a disk. A store that is resumed keeps its kind, and a
   * bound that is no larger than before, so that it gets the same tiles.
   */
  public OptionalLong memory(PlanRequest options) {
    Path file = options.storeFile();
    if (simulated != null && file != null) {
      throw new InputException("a simulated machine has no disk, and so no store file");
    } else if (cluster != null || simulated != null) {
      return OptionalLong.empty();
    } else if (file == null && options.memory().isPresent()) {
      throw new InputException("a bound on memory needs a store file");
    } else if (file == null || (options.resume() && new StoreFiles(file).isChronicle())) {
      return OptionalLong.empty();
    }
    Optional<StoreHeader> stored = options.resume() ? StoreHeader.read(file) : Optional.empty();
    if (stored.isPresent()) {
      return OptionalLong.of(
          Math.min(stored.get().memory(), options.memory().orElse(Long.MAX_VALUE)));
    } else if (settings.store() != Store.CHRONICLE) {
      return OptionalLong.of(options.memory().orElseGet(this::safeMemory));
    } else if (options.memory().isPresent()) {
      throw new InputException("a Chronicle Map in a file cannot keep to a bound on memory");
    }
    return OptionalLong.empty();
  }

  /** It is asked for once, so that all parts of a planning agree. */
  private synchronized long safeMemory() {
    if (safeMemory == 0) {
      safeMemory =
          Long.highestOneBit(
              Math.min(NativeMemory.available() / 2, Runtime.getRuntime().maxMemory()));
    }
    return safeMemory;
  }

  /** Ends the owner's calls, whether they run or wait for their turn. */
  public void cancel(Object owner) {
    cancelAll(owner::equals);
  }

  private void cancelAll(Predicate<Object> owners) {
    Stream.concat(Stream.ofNullable(unopposed.get()), callers.entrySet().stream())
        .filter(call -> owners.test(call.getValue()))
        .forEach(call -> call.getKey().cancel());
  }

  /** Tidies up in its turn, whatever the state of the runtime or the thread. */
  public void tidy(Runnable work) {
    turn.lock();
    try {
      work.run();
    } finally {
      turn.unlock();
    }
  }

  public void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the runtime is closed");
    }
  }

  public void requireOutsideKernels() {
    if (pool.isOwnThread()) {
      throw new IllegalStateException("a kernel cannot use the runtime that is running it");
    }
  }

  public void close() {
    requireOutsideKernels();
    closed = true;
    cancelAll(_ -> true);
    tidy(
        () -> {
          List.copyOf(holders).forEach(Runnable::run);
          pool.close();
        });
  }
}
