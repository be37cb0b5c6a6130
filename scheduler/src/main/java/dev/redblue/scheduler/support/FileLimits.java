package dev.redblue.scheduler.support;

/** The limits that files have beyond those of the model. */
public final class FileLimits {
  /** Characters in a line, and in a string of a DOT file. */
  public static final int LINE = 1 << 24;

  /** Characters in one number or word. */
  public static final int WORD = 1 << 10;

  /** Levels of braces in DOT, and of brackets in a configuration. */
  public static final int NESTING = 100;

  /** Lines in a strategy's header. */
  public static final int HEADER_LINES = 1000;

  /** Rows or columns that a sparse matrix may have beyond two for each entry. */
  public static final int EMPTY_ROWS = 1 << 21;

  private FileLimits() {}
}
