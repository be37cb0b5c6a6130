package dev.redblue.runtime.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.redblue.runtime.RunException;
import dev.redblue.scheduler.InputException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The job that this process is a part of. It is joined once, and left when the JVM exits.
 *
 * <p>All that its processes do together is a {@link #call}, and exiting is one too. A call starts
 * by comparing what each process is about to do, so none waits for a step that another will never
 * take. A process that fails within a call cannot tell how far the others are, and ends the job.
 */
public final class Cluster {
  private static final String EXITING = "exiting";
  private static volatile @Nullable Cluster joined;

  private final Network network;
  private final Watchdog watchdog;
  private final ReentrantLock calls = new ReentrantLock();
  private final Hosts hosts;

  private Cluster(Network network) {
    this.network = network;
    watchdog = new Watchdog(network);
    watchdog.start();
    hosts = Hosts.survey(new Collectives(network, () -> {}));
  }

  /**
   * Joins the job, unless this process has. An exception that the calling thread does not catch
   * then ends the job, since other threads could keep its process alive.
   */
  public static synchronized Cluster join() {
    Cluster cluster = joined;
    if (cluster == null) {
      Network.Provider provider =
          ServiceLoader.load(Network.Provider.class, Cluster.class.getClassLoader())
              .findFirst()
              .orElseThrow(
                  () -> new InputException("a cluster needs the library dev.redblue:redblue-mpi"));
      cluster = new Cluster(provider.join());
      cluster.watchThisProcess();
      joined = cluster;
    }
    return cluster;
  }

  /** The job, if this process has joined one. */
  public static Optional<Cluster> joined() {
    return Optional.ofNullable(joined);
  }

  /** Whether this is process 0, or in no job: the one that does what needs doing once. */
  public static boolean isLeader() {
    return joined().map(Cluster::process).orElse(0) == 0;
  }

  /** What process 0 finds, on every process. Outside a job it is simply found. */
  public static String fromLeader(String what, Supplier<String> finder) {
    String own = isLeader() ? finder.get() : "";
    return joined()
        .map(
            cluster ->
                cluster.call(
                    "sharing " + what, () -> {}, all -> all.broadcast(own.getBytes(UTF_8))))
        .map(bytes -> new String(bytes, UTF_8))
        .orElse(own);
  }

  private void watchThisProcess() {
    Runtime.getRuntime().addShutdownHook(new Thread(this::exit, "redblue-leave"));
    Thread.UncaughtExceptionHandler usual = Thread.currentThread().getUncaughtExceptionHandler();
    Thread.currentThread()
        .setUncaughtExceptionHandler(
            (thread, thrown) -> {
              watchdog.fail(thrown.toString());
              usual.uncaughtException(thread, thrown);
            });
  }

  /** A call is under way only if a signal ends the process, and then its launcher knows. */
  private void exit() {
    try {
      if (!calls.isLocked()) {
        call(EXITING, () -> {}, _ -> true);
        watchdog.leave();
      }
    } catch (RunException e) {
      watchdog.abort(Objects.requireNonNullElse(watchdog.failure(), e.toString()));
    }
  }

  /** This process's number, from 0. */
  public int process() {
    return network.process();
  }

  /** How many there are. */
  public int processes() {
    return network.processes();
  }

  /** The transport's name and version. */
  public String describe() {
    return network.describe();
  }

  /** What the processes' machines have in common. */
  public Hosts hosts() {
    return hosts;
  }

  /**
   * Does some work with all other processes.
   *
   * @param what says what, in words that are the same on all of them
   * @param check throws to end a wait
   */
  public <T> T call(String what, Runnable check, Function<Collectives, T> work) {
    if (watchdog.failure() != null) {
      throw new RunException(
          RunException.Reason.FAILED, "the job has failed: " + watchdog.failure(), null);
    } else if (!calls.tryLock()) {
      throw new IllegalStateException("in a cluster, one thread at a time may plan or run");
    }
    try {
      Collectives all = new Collectives(network, check);
      requireInStep(all, what);
      return work.apply(all);
    } catch (RuntimeException | Error e) {
      watchdog.fail(Objects.requireNonNullElse(e.getMessage(), e.toString()));
      throw e;
    } finally {
      calls.unlock();
    }
  }

  private void requireInStep(Collectives all, String what) {
    long[][] hashes = all.allGather(what.hashCode());
    for (int other = 1; other < hashes.length; other++) {
      if (hashes[other][0] != hashes[0][0]) {
        List<byte[]> words = all.allGather(what.getBytes(UTF_8));
        throw new RunException(
            RunException.Reason.FAILED,
            "all processes must make the same calls, but process 0 is %s and process %d is %s"
                .formatted(
                    new String(words.getFirst(), UTF_8),
                    other,
                    new String(words.get(other), UTF_8)),
            null);
      }
    }
  }

  /** Has some polling done every few milliseconds, on another thread; or with null no longer. */
  public void keepPolling(@Nullable Runnable task) {
    watchdog.poll(task);
  }

  /** Ends every process at once, for a caller that has said why. */
  public void abort(int status) {
    network.abort(status);
  }
}
