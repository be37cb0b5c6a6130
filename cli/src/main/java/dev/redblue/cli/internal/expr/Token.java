package dev.redblue.cli.internal.expr;

import dev.redblue.scheduler.support.Messages;

/** A word of a program, and the position of its first character. */
record Token(Kind kind, String text, int position) {
  enum Kind {
    NAME,
    NUMBER,
    SYMBOL,
    LINE_END,
    END
  }

  boolean is(String symbol) {
    return kind == Kind.SYMBOL && text.equals(symbol);
  }

  /** As a message names it. */
  String describe() {
    return switch (kind) {
      case LINE_END -> "the end of the line";
      case END -> "the end of the program";
      default -> Messages.quote(text);
    };
  }
}
