package dev.redblue.runtime.internal.store;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.OptionalLibrary;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.openhft.chronicle.core.Jvm;
import net.openhft.chronicle.core.internal.announcer.InternalAnnouncer;
import net.openhft.chronicle.hash.VanillaGlobalMutableState;
import net.openhft.chronicle.map.internal.AnalyticsHolder;
import net.openhft.posix.internal.PosixAPIHolder;

/** What must be in place before a process makes its first Chronicle Map. */
public final class ChronicleSetup {
  /** Chronicle reaches into the JDK's insides, and later JDKs refuse that. */
  private static final int JDK = 25;

  /**
   * What the host's system properties say while Chronicle starts, unless the host has set them.
   * Otherwise Chronicle reports its use to an outside service, and loads any file named
   * system.properties in the working directory or above it into the host's properties.
   */
  private static final Map<String, String> PROPERTIES =
      Map.of(
          "chronicle.analytics.disable", "true",
          "chronicle.announcer.disable", "true",
          "system.properties", "META-INF/redblue/none.properties");

  private static final OptionalLibrary CHRONICLE =
      new OptionalLibrary(
          "net.openhft:chronicle-map",
          "chronicle.map",
          List.of(
              "net.openhft.chronicle.core.Jvm",
              "net.openhft.chronicle.bytes.Bytes",
              "net.openhft.chronicle.wire.Marshallable",
              "net.openhft.chronicle.map.ChronicleMap",
              "net.openhft.posix.PosixAPI"));

  private static boolean done;

  private ChronicleSetup() {}

  /** Whether Chronicle Map can run in this JVM. */
  public static boolean isAllowed() {
    return obstacle(Runtime.version().feature()).isEmpty();
  }

  static Optional<String> obstacle(int jdk) {
    Module base = Object.class.getModule();

    if (jdk != JDK) {
      return Optional.of(
          "Chronicle Map needs JDK %d, but this is JDK %d; the arena runs on both"
              .formatted(JDK, jdk));
    }
    List<Module> modules = CHRONICLE.modules();
    if (modules.isEmpty()) {
      return Optional.of(
          "Chronicle Map needs the library %s and its dependencies on the class path; the arena needs none"
              .formatted(CHRONICLE.artifact()));
    }
    Module core = modules.getFirst();
    if (base.isOpen("java.lang.reflect", core) && base.isExported("sun.nio.ch", core)) {
      return Optional.empty();
    }
    return Optional.of(
        "Chronicle Map needs "
            + (core.isNamed() ? "its jars on the class path, and " : "")
            + "the JVM flags in RedBlue's config/jvm.options; the arena needs none");
  }

  /** Starts Chronicle, or refuses with the reason why it cannot run. */
  public static synchronized void require() {
    if (!done) {
      obstacle(Runtime.version().feature())
          .ifPresent(
              reason -> {
                throw new InputException(reason);
              });
      Module self = ChronicleSetup.class.getModule();
      for (Module module : CHRONICLE.modules()) {
        self.addReads(module);
        // It makes a StoreFormat1 by reflection.
        self.addOpens(ChronicleSetup.class.getPackageName(), module);
      }
      List<String> lent =
          PROPERTIES.keySet().stream().filter(key -> System.getProperty(key) == null).toList();
      lent.forEach(key -> System.setProperty(key, PROPERTIES.get(key)));
      try {
        startWithoutPosix();
        defineGeneratedClass();
        readProperties();
      } finally {
        lent.forEach(System::clearProperty);
      }
      done = true;
    }
  }

  /** Each of these classes reads its property once, as it is initialised. */
  private static void readProperties() {
    try {
      MethodHandles.lookup().ensureInitialized(InternalAnnouncer.class);
      MethodHandles.lookup().ensureInitialized(AnalyticsHolder.class);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("Chronicle's classes are public", e);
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
