package dev.redblue.runtime.internal.exec;

import java.util.function.IntConsumer;

/** Has each worker allocate its fast memory. That waits for nobody, and shares nothing. */
record AllocationJob(int shades, IntConsumer part) implements WorkerJob {
  @Override
  public boolean isBrief() {
    return false;
  }

  @Override
  public void enlist() {}

  @Override
  public void run(int shade) {
    part.accept(shade);
  }

  @Override
  public void leave() {}

  @Override
  public void abort() {}

  @Override
  public String position(int shade) {
    return "while shade " + shade + " allocated its fast memory";
  }
}
