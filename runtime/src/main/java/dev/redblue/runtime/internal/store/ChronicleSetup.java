package dev.redblue.runtime.internal.store;

import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import net.openhft.chronicle.core.Jvm;
import net.openhft.chronicle.hash.VanillaGlobalMutableState;
import net.openhft.posix.internal.PosixAPIHolder;

/** What must be in place before a process makes its first Chronicle Map. */
public final class ChronicleSetup {
  private static boolean done;

  private ChronicleSetup() {}

  /** Whether the JVM has the flags that Chronicle Map needs. */
  public static boolean isAllowed() {
    Module base = Object.class.getModule();
    Module self = ChronicleSetup.class.getModule();
    return base.isOpen("java.lang.reflect", self) && base.isExported("sun.nio.ch", self);
  }

  static synchronized void require() {
    if (!isAllowed()) {
      throw new InputException(
          "Chronicle Map needs the JVM flags in RedBlue's config/jvm.options; the arena needs"
              + " none");
    }
    if (!done) {
      // Chronicle reports usage to an outside service unless told not to.
      System.setProperty("chronicle.analytics.disable", "true");
      System.setProperty("chronicle.announcer.disable", "true");
      startWithoutPosix();
      defineGeneratedClass();
      done = true;
    }
  }

  /** Chronicle binds the C library as it starts, which is slow, and needs it only for files. */
  private static void startWithoutPosix() {
    if (PosixAPIHolder.POSIX_API == null) {
      PosixAPIHolder.useNoOpPosixApi();
      try {
        Jvm.init();
      } finally {
        PosixAPIHolder.POSIX_API = null;
      }
    }
  }

  /** Hands Chronicle the class that the build had it generate, which saves it seconds. */
  private static void defineGeneratedClass() {
    try (InputStream bytes = ChronicleSetup.class.getResourceAsStream("chronicle-state.bin")) {
      if (bytes != null) {
        MethodHandles.privateLookupIn(VanillaGlobalMutableState.class, MethodHandles.lookup())
            .defineClass(bytes.readAllBytes());
      }
    } catch (IOException | IllegalAccessException | LinkageError _) {
      // Chronicle then generates it, or has already.
    }
  }
}
