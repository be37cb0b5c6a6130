package dev.redblue.runtime.internal.exec;

/** What a pool of workers runs: one part for each shade. */
interface WorkerJob {
  int shades();

  /** Whether it will end so soon that the caller takes a part, and cannot stop meanwhile. */
  boolean isBrief();

  /** Called on the caller's thread, once for each worker's part, before any of them starts. */
  void enlist();

  /** Runs one part. */
  void run(int shade);

  /** Called on the worker when its part has ended, however it did. */
  void leave();

  /** Makes every part stop at its next instruction. Any thread may call it. */
  void abort();

  /** Where a part is or stopped, in words. Any thread may call it. */
  String position(int shade);
}
