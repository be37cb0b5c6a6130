package dev.redblue.scheduler;

/** Finds a strategy. Whatever it returns is checked before it runs. */
@FunctionalInterface
public interface Scheduler {
  /** Returns a strategy for the problem's graph, with the problem's machine and rules. */
  Strategy schedule(Problem problem);
}
