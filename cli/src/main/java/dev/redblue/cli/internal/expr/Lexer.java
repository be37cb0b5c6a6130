package dev.redblue.cli.internal.expr;

import dev.redblue.cli.internal.expr.Token.Kind;
import dev.redblue.scheduler.support.Messages;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a program into tokens. As in Python, a line does not end inside parentheses. */
final class Lexer {
  static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{Nd}_]*+");

  private static final Pattern BLANK = Pattern.compile("[ \\t\\f]++|#[^\\n]*+|\\\\\\n");

  /** All that clings to a number, so that 2x is refused as a whole. */
  private static final Pattern NUMBER =
      Pattern.compile("0[xX]\\w*+|\\.?[0-9][\\w.]*+(?:(?<=[eE])[-+][\\w.]*+)?");

  private static final Pattern SYMBOL = Pattern.compile("\\*\\*=?|//|[-+*/@=]=?|[(),.;]");

  private final Source source;
  private final Matcher matcher;
  private final List<Token> tokens = new ArrayList<>();
  private final Deque<Integer> open = new ArrayDeque<>();
  private int position;

  private Lexer(Source source) {
    this.source = source;
    matcher = BLANK.matcher(source.text);
  }

  /** The tokens, of which the last is the end. */
  static List<Token> tokens(Source source) {
    Lexer lexer = new Lexer(source);
    while (lexer.position < source.text.length()) {
      lexer.next();
    }
    if (!lexer.open.isEmpty()) {
      throw source.error(lexer.open.peek(), "this '(' is never closed");
    }
    lexer.tokens.add(new Token(Kind.END, "", source.text.length()));
    return lexer.tokens;
  }

  private void next() {
    if (source.text.charAt(position) == '\n') {
      if (open.isEmpty()) {
        tokens.add(new Token(Kind.LINE_END, "", position));
      }
      position++;
    } else if (sees(BLANK)) {
      position = matcher.end();
    } else if (sees(NAME)) {
      take(Kind.NAME);
    } else if (sees(NUMBER)) {
      take(Kind.NUMBER);
    } else if (sees(SYMBOL)) {
      Token symbol = take(Kind.SYMBOL);
      if (symbol.is("(")) {
        open.push(symbol.position());
      } else if (symbol.is(")") && open.poll() == null) {
        throw source.error(symbol.position(), "this ')' closes nothing");
      }
    } else {
      throw source.error(position, refusal(source.text.codePointAt(position)));
    }
  }

  private static String refusal(int character) {
    String hint =
        switch (character) {
          case '^' -> "; a power is written **";
          case '[', ']' -> ", which has no indices or lists";
          default -> character < 127 ? "" : " (it is U+%04X)".formatted(character);
        };
    return Messages.quote(Character.toString(character)) + " is not part of the language" + hint;
  }

  private boolean sees(Pattern pattern) {
    return matcher.usePattern(pattern).region(position, source.text.length()).lookingAt();
  }

  private Token take(Kind kind) {
    tokens.add(new Token(kind, matcher.group(), position));
    position = matcher.end();
    return tokens.getLast();
  }
}
