package dev.redblue.cli.internal.expr;

import dev.redblue.cli.internal.expr.Syntax.Argument;
import dev.redblue.cli.internal.expr.Syntax.Link;
import dev.redblue.cli.internal.expr.Syntax.Statement;
import dev.redblue.cli.internal.expr.Token.Kind;
import dev.redblue.scheduler.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * A recursive-descent parser of this part of Python's grammar:
 *
 * <pre>
 * statement = NAME "=" sum
 * sum       = product {("+" | "-") product}
 * product   = factor {("*" | "/" | "@") factor}
 * factor    = ("+" | "-") factor | primary ["**" factor]
 * primary   = (NUMBER | NAME | NAME "(" arguments ")" | "(" sums ")") {".T"}
 * </pre>
 */
final class ProgramParser {
  /** How deep parentheses, calls, signs, powers and transposes may nest. */
  static final int MOST_DEPTH = 100;

  static final Set<String> KEYWORDS =
      Set.of(
          ("False None True and as assert async await break class continue def del elif else except"
                  + " finally for from global if import in is lambda nonlocal not or pass raise"
                  + " return try while with yield")
              .split(" "));

  private final Source source;
  private final List<Token> tokens;
  private int next;
  private int depth;

  private ProgramParser(Source source) {
    this.source = source;
    tokens = Lexer.tokens(source);
  }

  /** The statements, of which there is at least one. */
  static List<Statement> parse(Source source) {
    ProgramParser parser = new ProgramParser(source);
    List<Statement> statements = new ArrayList<>();
    while (parser.peek().kind() != Kind.END) {
      if (parser.endsStatement()) {
        parser.take();
      } else {
        statements.add(parser.statement());
      }
    }
    if (statements.isEmpty()) {
      throw source.error(0, "there is no statement, such as: y = 2 * x");
    }
    return statements;
  }

  private Statement statement() {
    Token name = take();
    requireNoKeyword(name);
    if (name.kind() == Kind.NAME && peek().text().matches("[-+*/@]+=")) {
      throw source.error(
          peek().position(),
          "there is no %s; write %s = %2$s %s ..."
              .formatted(peek().describe(), name.text(), peek().text().replace("=", "")));
    } else if (name.kind() != Kind.NAME || !skip("=")) {
      throw source.error(name.position(), "a statement has the form: name = expression");
    }
    Syntax value = sum();
    if (!endsStatement()) {
      throw expected("an operator or the end of the statement");
    }
    return new Statement(name, value);
  }

  private boolean endsStatement() {
    return peek().is(";") || peek().kind() == Kind.LINE_END || peek().kind() == Kind.END;
  }

  private Syntax sum() {
    return chain(this::product, Set.of("+", "-"));
  }

  private Syntax product() {
    return chain(this::factor, Set.of("*", "/", "@"));
  }

  private Syntax chain(Supplier<Syntax> operand, Set<String> operators) {
    Syntax first = operand.get();
    List<Link> links = new ArrayList<>();
    while (operators.contains(peek().text())) {
      links.add(new Link(take(), operand.get()));
    }
    return links.isEmpty() ? first : new Syntax.Chain(first.token(), first, links);
  }

  private Syntax factor() {
    int outer = depth;
    descend();
    Syntax factor;
    if (peek().is("-") || peek().is("+")) {
      factor = new Syntax.Signed(take(), factor());
    } else {
      factor = primary();
      if (peek().is("**")) {
        factor = new Syntax.Chain(factor.token(), factor, List.of(new Link(take(), factor())));
      }
    }
    depth = outer;
    return factor;
  }

  private void descend() {
    if (depth++ > MOST_DEPTH) {
      throw source.error(
          peek().position(), "an expression may nest at most " + MOST_DEPTH + " deep");
    }
  }

  private Syntax primary() {
    Syntax primary = atom();
    while (skip(".")) {
      descend();
      Token attribute = take();
      if (!attribute.text().equals("T")) {
        String hint =
            Builtins.NAMES.contains(attribute.text()) ? "; write " + attribute.text() + "(x)" : "";
        throw source.error(
            attribute.position(), "only T may follow a dot, not " + attribute.describe() + hint);
      }
      primary = new Syntax.Transposed(attribute, primary);
    }
    return primary;
  }

  private Syntax atom() {
    if (peek().kind() == Kind.NUMBER) {
      Token number = take();
      try {
        return new Syntax.Literal(number, PythonNumbers.parse(number.text()));
      } catch (InputException e) {
        throw source.error(number.position(), String.valueOf(e.getMessage()));
      }
    } else if (peek().is("(")) {
      return parenthesised(take());
    } else if (peek().kind() != Kind.NAME) {
      throw expected("a name, a number or '('");
    }
    Token name = take();
    return switch (name.text()) {
      case "True" -> new Syntax.Literal(name, Value.Word.TRUE);
      case "False" -> new Syntax.Literal(name, Value.Word.FALSE);
      case "None" -> new Syntax.Literal(name, Value.Word.NONE);
      default -> {
        requireNoKeyword(name);
        yield skip("(") ? new Syntax.Call(name, list(this::argument)) : new Syntax.Name(name);
      }
    };
  }

  private Syntax parenthesised(Token opening) {
    List<Syntax> items = list(this::sum);
    boolean grouping = items.size() == 1 && !tokens.get(next - 2).is(",");
    return grouping ? items.getFirst() : new Syntax.Tuple(opening, items);
  }

  private Argument argument() {
    if (peek().kind() == Kind.NAME && tokens.get(next + 1).is("=")) {
      Token keyword = take();
      take();
      return new Argument(keyword, sum());
    }
    return new Argument(null, sum());
  }

  /** Items up to the closing parenthesis. A comma may follow the last. */
  private <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    while (!skip(")")) {
      items.add(item.get());
      if (!skip(",") && !peek().is(")")) {
        throw expected("an operator, ',' or ')'");
      }
    }
    return items;
  }

  private void requireNoKeyword(Token name) {
    if (KEYWORDS.contains(name.text())) {
      throw source.error(
          name.position(), name.describe() + " is a keyword of Python, and cannot be a name");
    }
  }

  private InputException expected(String wanted) {
    return source.error(peek().position(), "expected " + wanted + ", not " + peek().describe());
  }

  private Token peek() {
    return tokens.get(Math.min(next, tokens.size() - 1));
  }

  private Token take() {
    Token token = peek();
    next++;
    return token;
  }

  private boolean skip(String symbol) {
    boolean there = peek().is(symbol);
    next += there ? 1 : 0;
    return there;
  }
}
