package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.Store;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.compile.Opcode;
import dev.redblue.runtime.internal.exec.Cancellation;
import dev.redblue.runtime.internal.exec.WorkerPool;
import dev.redblue.runtime.internal.store.ChronicleLayout;
import dev.redblue.runtime.internal.store.SharedMemory;
import dev.redblue.runtime.internal.store.SlowMemories;
import dev.redblue.runtime.internal.store.SlowMemory;
import dev.redblue.runtime.support.Lines;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Answers how long an operation takes: from the profile, or else by a probe whose time the profile
 * then keeps. It lives for one call, during which it has the pool to itself.
 */
public final class Calibrator implements AutoCloseable {
  private static final double SHARE_UNDER_LOAD = 0.2;
  private static final long LEAST_STORE_DOUBLES = 1 << 23;

  private static final int TOUCHED_DOUBLES = 1 << 12;

  private final Profile profile;
  private final Sampler sampler;
  private final Consumer<String> log;
  private final Map<Store, Loan> stores = new EnumMap<>(Store.class);
  private final Map<String, Supplier<Probe>> unconfirmed = new LinkedHashMap<>();
  private int given;
  private int disturbed;

  /** A store that outlives the workspaces that use it. */
  private record Loan(SharedMemory store, long doubles) {}

  /** Measures nothing yet. */
  public Calibrator(
      Profile profile, WorkerPool pool, Cancellation cancellation, Consumer<String> log) {
    this.profile = profile;
    this.sampler = new Sampler(pool, cancellation);
    this.log = log;
  }

  /** A save or a load, of one of so many values that each shade takes in turn. */
  Timing move(int op, Store store, int shades, int bytes, int values) {
    int length = bytes / Double.BYTES;
    String what = op == Opcode.SAVE ? "save" : "load";
    return time(
        what + " " + on(store, shades) + " bytes=" + bytes + " among=" + (long) bytes * values,
        () -> {
          SharedMemory memory = store(store, (long) shades * values * length);
          return new MoveProbe(what + store, memory, op, shades, length, values, length);
        });
  }

  /** A load of one line from another page of Chronicle Map than the last. */
  Timing pageTurn(int shades) {
    int stride = ChronicleLayout.LARGEST_PAGE;
    return time(
        "page-turn " + on(Store.CHRONICLE, shades),
        () -> {
          SharedMemory memory = store(Store.CHRONICLE, 2L * shades * stride);
          return new MoveProbe("page-turn", memory, Opcode.LOAD, shades, Lines.DOUBLES, 2, stride);
        });
  }

  /** A superstep in which each shade hands so many values to another. */
  Timing handOver(Store store, int shades, int bytes, int values) {
    int length = bytes / Double.BYTES;
    return time(
        "hand-over " + on(store, shades) + " bytes=" + bytes + " values=" + values,
        () -> {
          SharedMemory memory = store(store, SuperstepProbe.doubles(shades, length, values));
          return new SuperstepProbe("hand-over" + store, memory, shades, length, values);
        });
  }

  /** A save or a load of lines that another core touched last, among so many for each shade. */
  Timing exchange(int op, Store store, int shades, int bytes, int values) {
    int length = bytes / Double.BYTES;
    String what = op == Opcode.SAVE ? "exchange-save" : "exchange-load";
    return time(
        what + " " + on(store, shades) + " bytes=" + bytes + " among=" + (long) bytes * values,
        () -> {
          SharedMemory memory = store(store, (long) shades * values * length);
          return new ExchangeProbe("hand-over" + store, memory, op, shades, length, values);
        });
  }

  /** The mean wait at a barrier after equal moves, among so many bytes for each shade. */
  Timing skew(int shades, long among) {
    long stepDoubles = (long) SkewProbe.MOVES * SkewProbe.LENGTH;
    int steps = (int) Math.max(1, among / Double.BYTES / stepDoubles);
    return time(
        "skew shades=" + shades + " among=" + among,
        () -> new SkewProbe(store(Store.ARENA, stepDoubles * steps * shades), shades, steps));
  }

  /** An empty superstep: the barrier, where there are shades to meet, and a look at the clock. */
  Timing barrier(int shades) {
    return time(
        "barrier shades=" + shades,
        () -> new SuperstepProbe("barrier", Probe.NO_STORE, shades, 0, 0));
  }

  /** What a run takes beyond its supersteps: handing it to the workers and getting it back. */
  double dispatch(int shades, boolean brief) {
    // Long enough that the caller has gone to sleep by its end.
    int cycles = shades == 1 ? 2000 : 200;
    Supplier<Timing> measure =
        () ->
            sampler.dispatch(
                new SuperstepProbe("barrier", Probe.NO_STORE, shades, 0, 0), cycles, brief);
    return profile.time((brief ? "brief-" : "") + "dispatch shades=" + shades, measure).seconds();
  }

  /** The seconds that a parked shade takes to go on. */
  double wake(int shades) {
    Timing step = time("long-superstep shades=" + shades, () -> new WakeProbe(shades));
    return Math.max(0, step.seconds() - WakeProbe.KERNEL_NANOS / 1e9);
  }

  /** A call of a node's kernel, on one of so many sets of values that it takes in turn. */
  Timing kernel(TaskTable tasks, int node, int shades, int copies) {
    long bytes = KernelProbe.bytes(tasks, node);
    String family = tasks.kernel(node).family().strip().replaceAll("[\\s\\p{C}\\p{Z}]+", "_");
    String what =
        ("kernel " + family + " shades=" + shades + " work=" + tasks.graph().work(node))
            + (" bytes=" + bytes + " among=" + bytes * copies);
    Supplier<Probe> probe = () -> new KernelProbe(tasks, node, shades, copies);
    Timing timing = time(what, probe);
    if (profile.isUnconfirmed(what)) {
      unconfirmed.put(what, probe);
    }
    return timing;
  }

  /**
   * Times again the kernels that it gave from a single measurement: a core can be slow for a spell,
   * and the JIT has had longer by now. Returns whether there were any.
   */
  public boolean confirmKernels() {
    boolean any = !unconfirmed.isEmpty();
    unconfirmed.forEach((what, probe) -> profile.confirm(what, sampler.time(probe.get())));
    unconfirmed.clear();
    return any;
  }

  /**
   * Whether a good part of the times that it gave were taken while something else used the CPUs.
   */
  public boolean isUnderLoad() {
    return disturbed > SHARE_UNDER_LOAD * given || sampler.disturbedShare() > 2 * SHARE_UNDER_LOAD;
  }

  private static String on(Store store, int shades) {
    return store.name().toLowerCase(Locale.ROOT) + " shades=" + shades;
  }

  private Timing time(String what, Supplier<Probe> probe) {
    Timing timing = profile.time(what, () -> sampler.time(probe.get()));
    given++;
    disturbed += timing.disturbed() ? 1 : 0;
    return timing;
  }

  /** A time from the profile, or else from a measurement that needs no workers. */
  Timing recall(String what, Supplier<Timing> measure) {
    return profile.time(what, measure);
  }

  void checkCancellation() {
    sampler.checkCancellation();
  }

  private SharedMemory store(Store kind, long doubles) {
    Loan loan = stores.get(kind);
    if (loan == null || loan.doubles < doubles) {
      if (loan != null) {
        stores.remove(kind);
        loan.store.close();
      }
      // A small Chronicle Map has small pages, and turning those is timed apart.
      long room = Math.max(doubles, kind == Store.CHRONICLE ? LEAST_STORE_DOUBLES : 0);
      loan = new Loan(new SharedMemory(SlowMemories.create(kind, room)), room);
      stores.put(kind, loan);
      touch(loan);
    }
    return loan.store;
  }

  /** Pages that were never written are all one page of zeros, and would load from the cache. */
  private void touch(Loan loan) {
    double[] zeros = new double[TOUCHED_DOUBLES];
    SlowMemory.Port port = loan.store.port();
    try {
      for (long place = 0; place < loan.doubles; place += zeros.length) {
        sampler.checkCancellation();
        port.save(place, zeros, 0, (int) Math.min(zeros.length, loan.doubles - place));
      }
    } finally {
      port.release();
    }
  }

  /** Frees the probes' memory, and saves what is new. */
  @Override
  public void close() {
    stores.values().forEach(loan -> loan.store.close());
    stores.clear();
    profile.saveOrTell(log);
  }
}
