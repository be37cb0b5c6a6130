package dev.redblue.runtime;

/** Finds the live workers of all runtimes. */
final class Workers {
  private Workers() {}

  static long[] ids() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("redblue-shade-"))
        .mapToLong(Thread::threadId)
        .toArray();
  }
}
