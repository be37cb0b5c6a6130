package dev.redblue.scheduler;

/** No strategy was found within a bound on slow memory. */
public final class SlowMemoryException extends InputException {
  private static final long serialVersionUID = 1;

  private final transient Strategy leanest;
  private final long least;

  SlowMemoryException(long bound, long least, Strategy leanest) {
    super(
        "a slow memory of %d is too small for any strategy that was found: the least is %d"
            .formatted(bound, least));
    this.least = least;
    this.leanest = leanest;
  }

  /** The least slow memory that a strategy took. Another search might find less. */
  public long least() {
    return least;
  }

  /** That strategy. */
  public Strategy leanest() {
    return leanest;
  }
}
