package dev.redblue.runtime;

import dev.redblue.runtime.internal.exec.Crew;
import dev.redblue.runtime.internal.exec.Stop;
import dev.redblue.runtime.internal.os.Topology;
import dev.redblue.runtime.internal.predict.Distances;
import dev.redblue.runtime.internal.predict.Gauge;
import dev.redblue.runtime.internal.predict.Predictor;
import dev.redblue.runtime.internal.predict.Profile;
import dev.redblue.scheduler.InputException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a runtime's plans share, and whose turn it is to use it.
 *
 * <p>Calls take turns under one lock, which guards the crew and every plan's memory. A call
 * registers itself before it looks whether the runtime is closed, and closing marks that before it
 * cancels the registered calls. So each call is either refused or cancelled, and none holds up a
 * close for longer than a stopped run takes.
 */
final class Engine {
  private static final long LOOK_MILLIS = 5;

  /** A store file is for data that dwarfs memory, and calibration should not. */
  private static final long PROBE_BYTES_BESIDE_A_FILE = 8 << 20;

  final Settings settings;
  final Topology topology = Topology.detect();
  final Crew crew;
  final Profile profile;

  /** The plans that hold memory. */
  final Set<Execution> holders = new HashSet<>();

  private final ReentrantLock turn = new ReentrantLock(true);
  private final Map<Stop, Object> callers = new ConcurrentHashMap<>();
  private volatile boolean closed;

  Engine(Settings settings) {
    this.settings = settings;
    crew = new Crew(topology, settings.pinning);
    profile =
        settings.profile == null
            ? Profile.inMemory(topology)
            : Profile.inFile(settings.profile, topology, settings.log);
  }

  /** Does some work for an owner by which it can be cancelled. It takes turns as it needs them. */
  <T> T register(Object owner, @Nullable Duration limit, Function<Stop, T> work) {
    Stop stop = new Stop(limit);
    callers.put(stop, owner);
    try {
      requireOpen();
      return work.apply(stop);
    } finally {
      callers.remove(stop);
    }
  }

  /** Does some work in its turn, for an owner by which it can be cancelled. */
  <T> T call(Object owner, @Nullable Duration limit, Function<Stop, T> work) {
    return register(owner, limit, stop -> inTurn(stop, work));
  }

  private <T> T inTurn(Stop stop, Function<Stop, T> work) {
    requireOutsideKernels();
    awaitTurn(stop);
    try {
      requireOpen();
      return work.apply(stop);
    } catch (RunException e) {
      if (e.getCause() instanceof InputException badData) {
        // The data is at fault, and where its kernel ran would only get in the way.
        throw badData;
      }
      throw e;
    } finally {
      turn.unlock();
    }
  }

  private void awaitTurn(Stop stop) {
    while (true) {
      stop.check();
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
  <T> T gauge(Stop stop, Function<Gauge, T> work) {
    return inTurn(
        stop,
        _ -> {
          try (Gauge gauge = new Gauge(profile, crew, stop, settings.log)) {
            return work.apply(gauge);
          } catch (OutOfMemoryError e) {
            throw new InputException(
                "calibration needs room for the largest node on each shade, but the heap holds %d MiB; raise -Xmx"
                    .formatted(Runtime.getRuntime().maxMemory() >> 20),
                e);
          }
        });
  }

  Predictor.Hardware hardware(Store store, int shades, boolean inFile) {
    long affordable = Distances.affordable(shades);
    long most = inFile ? Math.min(affordable, PROBE_BYTES_BESIDE_A_FILE) : affordable;
    Distances distances = new Distances(topology.cacheBytes(), most);
    return new Predictor.Hardware(store, shades, topology.cacheBytes(), distances);
  }

  Store store(PlanOptions options) {
    return options.storeFile == null ? settings.store : Store.CHRONICLE;
  }

  /** Ends the owner's calls, whether they run or wait for their turn. */
  void cancel(Object owner) {
    callers.forEach(
        (stop, caller) -> {
          if (caller.equals(owner)) {
            stop.cancel();
          }
        });
  }

  /** Tidies up in its turn, whatever the state of the runtime or the thread. */
  void tidy(Runnable work) {
    turn.lock();
    try {
      work.run();
    } finally {
      turn.unlock();
    }
  }

  void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the runtime is closed");
    }
  }

  void requireOutsideKernels() {
    if (crew.isOwnThread()) {
      throw new IllegalStateException("a kernel cannot use the runtime that is running it");
    }
  }

  void close() {
    requireOutsideKernels();
    closed = true;
    callers.keySet().forEach(Stop::cancel);
    tidy(
        () -> {
          List.copyOf(holders).forEach(Execution::release);
          crew.close();
        });
  }
}
