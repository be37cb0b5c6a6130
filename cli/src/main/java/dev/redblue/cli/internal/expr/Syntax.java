package dev.redblue.cli.internal.expr;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression as it is written. */
sealed interface Syntax {
  /** Where a mistake in it is shown. */
  Token token();

  record Name(Token token) implements Syntax {}

  record Literal(Token token, Value value) implements Syntax {}

  record Signed(Token token, Syntax operand) implements Syntax {}

  record Transposed(Token token, Syntax operand) implements Syntax {}

  /** Operators applied from left to right. It is flat, so that a long sum is not deep. */
  record Chain(Token token, Syntax first, List<Link> links) implements Syntax {}

  record Tuple(Token token, List<Syntax> items) implements Syntax {}

  record Call(Token token, List<Argument> arguments) implements Syntax {}

  record Link(Token operator, Syntax operand) {}

  record Argument(@Nullable Token keyword, Syntax value) {}

  record Statement(Token name, Syntax value) {}
}
