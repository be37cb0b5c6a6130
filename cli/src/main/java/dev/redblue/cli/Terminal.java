package dev.redblue.cli;

import dev.redblue.scheduler.support.Messages;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Constructor;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Standard error, and the one line of progress that it shows if it is a terminal. */
final class Terminal {
  private static final Duration REDRAW = Duration.ofMillis(250);
  private static final String ERASE_LINE = "\r\033[K";
  private static final int WIDTH = 70;

  private static volatile boolean interactive;
  private static String status = "";
  private static boolean drawn;
  private static boolean painting;

  private Terminal() {}

  /**
   * Takes over what the launcher found out. It filters descriptor 2, since no flag silences the
   * JVM's warning of an incubating module, and hands us the real standard error on a spare one.
   */
  static void attach() {
    interactive = Boolean.getBoolean("redblue.terminal");
    Integer descriptor = Integer.getInteger("redblue.stderr");
    if (descriptor != null) {
      try {
        Constructor<FileDescriptor> open = FileDescriptor.class.getDeclaredConstructor(int.class);
        if (open.trySetAccessible()) {
          FileOutputStream stream = new FileOutputStream(open.newInstance(descriptor));
          System.setErr(new PrintStream(stream, true, StandardCharsets.UTF_8));
        }
      } catch (ReflectiveOperationException _) {
        // Messages still arrive through the filter, a line at a time.
        interactive = false;
      }
    }
  }

  static boolean isInteractive() {
    return interactive;
  }

  static void progress(String text) {
    if (interactive) {
      show(text);
    }
  }

  private static synchronized void show(String text) {
    status = text;
    if (!painting) {
      painting = true;
      Thread.ofPlatform().daemon().name("redblue-progress").start(Terminal::paint);
    }
  }

  static synchronized void clearProgress() {
    status = "";
    if (drawn) {
      System.err.print(ERASE_LINE);
      drawn = false;
    }
  }

  /** Draws on its own clock, so that quick work shows nothing and a long step shows its age. */
  private static void paint() {
    long start = System.nanoTime();
    while (interactive) {
      LockSupport.parkNanos(REDRAW.toNanos());
      draw(Duration.ofNanos(System.nanoTime() - start));
    }
  }

  private static synchronized void draw(Duration elapsed) {
    if (!status.isEmpty()) {
      String line = Messages.printable(status).replace('\n', ' ');
      line = line.substring(0, Math.min(WIDTH, line.length()));
      System.err.print(ERASE_LINE + "[" + elapsed.toSeconds() + " s] " + line);
      drawn = true;
    }
  }
}
