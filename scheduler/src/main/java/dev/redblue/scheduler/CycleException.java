package dev.redblue.scheduler;

/** A graph has a cycle, which the message prints. */
public final class CycleException extends InputException {
  private static final long serialVersionUID = 1;

  private final int[] cycle;

  CycleException(String message, int[] cycle) {
    super(message);
    this.cycle = cycle;
  }

  /** The cycle's nodes: each is an input of the next, and the last an input of the first. */
  public int[] cycle() {
    return cycle.clone();
  }
}
