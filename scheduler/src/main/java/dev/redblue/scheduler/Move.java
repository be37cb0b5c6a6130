package dev.redblue.scheduler;

import java.util.Locale;

/** What a shade can do with a node. */
public enum Move {
  /** Computes it from inputs in fast memory. */
  COMPUTE,
  /** Copies it to slow memory, before the barrier. */
  SAVE,
  /** Copies it from slow memory, after the barrier. */
  LOAD,
  /** Drops it from fast memory, at any point. */
  DELETE,
  /** Passes it to another shade, before the barrier. */
  SEND,
  /** Takes it from the shade that sent it in this superstep, after the barrier. */
  RECEIVE;

  /** The move's name in a strategy file. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
