package dev.redblue.cli;

import dev.redblue.runtime.support.Cluster;
import dev.redblue.scheduler.support.WholeFile;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Ctrl-C and SIGTERM. They end the process at once, unless a command has asked to finish by itself;
 * a second signal always ends it. A shutdown hook would not do, since it runs beside the hooks that
 * remove unfinished files and unmap stores.
 */
public final class Interrupts {
  private static final Duration GRACE = Duration.ofSeconds(2);
  private static final AtomicBoolean HAPPENED = new AtomicBoolean();

  private static volatile @Nullable Runnable action;

  private Interrupts() {}

  /** The time during which an action stands in for the exit. */
  public interface Scope extends AutoCloseable {
    @Override
    void close();
  }

  /** Has the first signal run the action, on another thread, until the scope is closed. */
  public static Scope onInterrupt(Runnable stop) {
    action = stop;
    return () -> action = null;
  }

  /** Has the first signal interrupt this thread, and end the process if that is not enough. */
  public static Scope interruptThisThread() {
    Thread caller = Thread.currentThread();
    return onInterrupt(
        () -> {
          caller.interrupt();
          LockSupport.parkNanos(GRACE.toNanos());
          exit();
        });
  }

  /** Whether a signal has come. */
  public static boolean happened() {
    return HAPPENED.get();
  }

  /** By reflection, because naming sun.misc.Signal draws a warning that cannot be suppressed. */
  static void install() {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      InvocationHandler call =
          (_, _, _) -> {
            handle();
            return null;
          };
      Object proxy =
          Proxy.newProxyInstance(Interrupts.class.getClassLoader(), new Class<?>[] {handler}, call);
      for (String name : List.of("INT", "TERM")) {
        Object which = signal.getConstructor(String.class).newInstance(name);
        signal.getMethod("handle", signal, handler).invoke(null, which, proxy);
      }
    } catch (ReflectiveOperationException _) {
      // Under -Xrs the JVM keeps the signals, and they end the process at once.
    }
  }

  private static void handle() {
    Runnable stop = action;
    if (HAPPENED.getAndSet(true) || stop == null) {
      exit();
    } else {
      stop.run();
    }
  }

  static void exit() {
    Terminal.clearProgress();
    System.err.println("redblue: interrupted");
    exit(Subcommand.INTERRUPTED);
  }

  /** A process that has failed takes its job along, which would else wait for it. */
  static void exit(int status) {
    Optional<Cluster> cluster = Cluster.joined();
    if (status != Subcommand.OK && cluster.isPresent()) {
      WholeFile.removeOwnDrafts();
      cluster.get().abort(status);
    }
    System.exit(status);
  }
}
