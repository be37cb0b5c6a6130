package dev.redblue.runtime;

/** What slow memory is made of. */
public enum Store {
  /** One flat block off the heap. It needs no JVM flags. */
  ARENA,
  /** A Chronicle Map. It needs the JVM flags in RedBlue's {@code config/jvm.options}. */
  CHRONICLE
}
