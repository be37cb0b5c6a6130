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
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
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

  /** The times that weigh most in a prediction are audited, once in each process. */
  private static final int AUDITED = 3;

  private static final long LEAST_STORE_DOUBLES = 1 << 23;

  private static final int TOUCHED_DOUBLES = 1 << 12;

  private final Profile profile;
  private final Sampler sampler;
  private final Consumer<String> log;
  private final Map<Store, Loan> stores = new EnumMap<>(Store.class);
  private final PaceGauge gauge;
  private final Map<String, Price> given = new LinkedHashMap<>();
  private double slowdown = 1;

  /** A store that outlives the workspaces that use it. */
  private record Loan(SharedMemory store, long doubles) {}

  /** Measures nothing yet. */
  public Calibrator(
      Profile profile, WorkerPool pool, Cancellation cancellation, Consumer<String> log) {
    this.profile = profile;
    this.sampler = new Sampler(pool, cancellation);
    this.log = log;
    gauge = new PaceGauge(profile, sampler);
  }

  /** A save or a load, of one of so many values that each shade takes in turn. */
  Price move(int op, Store store, int shades, int bytes, int values) {
    int length = bytes / Double.BYTES;
    String what = op == Opcode.SAVE ? "save" : "load";
    return time(
        shades,
        what + " " + on(store, shades) + " bytes=" + bytes + " among=" + (long) bytes * values,
        () -> {
          SharedMemory memory = store(store, (long) shades * values * length);
          return new MoveProbe(what + store, memory, op, shades, length, values, length);
        });
  }

  /** A load of one line from another page of Chronicle Map than the last. */
  Price pageTurn(int shades) {
    int stride = ChronicleLayout.LARGEST_PAGE;
    return time(
        shades,
        "page-turn " + on(Store.CHRONICLE, shades),
        () -> {
          SharedMemory memory = store(Store.CHRONICLE, 2L * shades * stride);
          return new MoveProbe("page-turn", memory, Opcode.LOAD, shades, Lines.DOUBLES, 2, stride);
        });
  }

  /** A superstep in which each shade hands so many values to another. */
  Price handOver(Store store, int shades, int bytes, int values) {
    int length = bytes / Double.BYTES;
    return time(
        shades,
        "hand-over " + on(store, shades) + " bytes=" + bytes + " values=" + values,
        () -> {
          SharedMemory memory = store(store, SuperstepProbe.doubles(shades, length, values));
          return new SuperstepProbe("hand-over" + store, memory, shades, length, values);
        });
  }

  /** A save or a load of lines that another core touched last, among so many for each shade. */
  Price exchange(int op, Store store, int shades, int bytes, int values) {
    int length = bytes / Double.BYTES;
    String what = op == Opcode.SAVE ? "exchange-save" : "exchange-load";
    return time(
        shades,
        what + " " + on(store, shades) + " bytes=" + bytes + " among=" + (long) bytes * values,
        () -> {
          SharedMemory memory = store(store, (long) shades * values * length);
          return new ExchangeProbe("hand-over" + store, memory, op, shades, length, values);
        });
  }

  /** The mean wait at a barrier after equal moves, among so many bytes for each shade. */
  Price skew(int shades, long among) {
    long stepDoubles = (long) SkewProbe.MOVES * SkewProbe.LENGTH;
    int steps = (int) Math.max(1, among / Double.BYTES / stepDoubles);
    return time(
        shades,
        "skew shades=" + shades + " among=" + among,
        () -> new SkewProbe(store(Store.ARENA, stepDoubles * steps * shades), shades, steps));
  }

  /** An empty superstep: the barrier, where there are shades to meet, and a look at the clock. */
  Price barrier(int shades) {
    return time(
        shades,
        "barrier shades=" + shades,
        () -> new SuperstepProbe("barrier", Probe.NO_STORE, shades, 0, 0));
  }

  /** What a run takes beyond its supersteps: handing it to the workers and getting it back. */
  double dispatch(int shades, boolean brief) {
    // Long enough that the caller has gone to sleep by its end.
    int cycles = shades == 1 ? 2000 : 200;
    Supplier<Timing> measure =
        () ->
            gauge.normalised(
                sampler.dispatch(
                    new SuperstepProbe("barrier", Probe.NO_STORE, shades, 0, 0), cycles, brief),
                shades);
    return price((brief ? "brief-" : "") + "dispatch shades=" + shades, measure).seconds();
  }

  /** The seconds that a parked shade takes to go on. */
  double wake(int shades) {
    Price step = time(shades, "long-superstep shades=" + shades, () -> new WakeProbe(shades));
    return Math.max(0, step.seconds() - WakeProbe.KERNEL_NANOS / 1e9);
  }

  /** A call of a node's kernel, on one of so many sets of values that it takes in turn. */
  Price kernel(TaskTable tasks, int node, int shades, int copies) {
    long bytes = KernelProbe.bytes(tasks, node);
    String family = word(tasks.kernel(node).family());
    String what =
        ("kernel " + family + " shades=" + shades + " work=" + tasks.graph().work(node))
            + (" bytes=" + bytes + " among=" + bytes * copies);
    return time(shades, what, () -> new KernelProbe(tasks, node, shades, copies));
  }

  /** A pass of a feed or a drain over sample arrays. */
  Price transfer(int shades, String what, Supplier<Probe> probe) {
    return time(shades, what, probe);
  }

  /** The machine's speed just now, with so many shades at work. */
  public Pace pace(int shades) {
    return gauge.forecast(shades);
  }

  /**
   * From now on the cores' times are those at a pace. A disk's and a network's stay as they are.
   */
  public void assume(Pace pace) {
    given.clear();
    slowdown = pace.slowdown();
  }

  /**
   * Measures again what a prediction depends on most: its heaviest times, those that it asks for
   * only once, and new kernels, on which the JIT has had longer by now. Returns whether there were
   * any.
   */
  public boolean audit() {
    List<Price> heaviest =
        given.values().stream()
            .sorted(Comparator.comparingDouble(price -> -price.weight))
            .limit(AUDITED)
            .toList();
    List<Price> due =
        given.values().stream()
            .filter(price -> !profile.isAudited(price.what))
            // While the load lasts, one disturbed time is as good as another.
            .filter(price -> !(price.timing.disturbed() && isCrowdedOut()))
            .filter(
                price ->
                    heaviest.contains(price)
                        || price.what.matches(
                            profile.isFresh(price.what)
                                ? "kernel .*"
                                : "(barrier|(brief-)?dispatch|long-superstep|feed|drain) .*"))
            .toList();
    for (Price price : due) {
      profile.audit(price.what, price.measure);
      price.timing = profile.time(price.what, price.measure);
    }
    given.values().forEach(price -> price.weight = 0);
    return !due.isEmpty();
  }

  /**
   * Whether a good part of the times that it gave were taken while something else used the CPUs.
   */
  public boolean isUnderLoad() {
    long disturbed = given.values().stream().filter(price -> price.timing.disturbed()).count();
    return disturbed > SHARE_UNDER_LOAD * given.size() || isCrowdedOut();
  }

  private boolean isCrowdedOut() {
    return sampler.disturbedShare() > 2 * SHARE_UNDER_LOAD;
  }

  /** A name as one word of a profile's line. */
  static String word(String name) {
    return name.strip().replaceAll("[\\s\\p{C}\\p{Z}]+", "_");
  }

  private static String on(Store store, int shades) {
    return store.name().toLowerCase(Locale.ROOT) + " shades=" + shades;
  }

  private Price time(int shades, String what, Supplier<Probe> probe) {
    return price(what, () -> gauge.normalised(sampler.time(probe.get()), shades));
  }

  private Price price(String what, Supplier<Timing> measure) {
    Price known = given.get(what);
    if (known == null) {
      known = new Price(what, profile.time(what, measure), measure, slowdown);
      given.put(what, known);
    }
    return known;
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
