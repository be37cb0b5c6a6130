package dev.redblue.scheduler.io.internal;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.FileLimits;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.TextFile;
import dev.redblue.scheduler.support.Tokenizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.ListTokenSource;
import org.antlr.v4.runtime.Token;
import org.graphper.parser.grammar.DOTParser;

/**
 * Cuts a DOT file into tokens for the library's parser. The library's own lexer is made for
 * drawing: it rewrites backslashes in names, reserves 'table' and 'td', and knows only Latin
 * letters. This one follows Graphviz, and bounds the nesting before the parser recurses into it.
 */
final class DotTokens extends ListTokenSource {
  private static final int END = -1;
  private static final Pattern NUMERAL = Pattern.compile("-?(\\.\\d+|\\d+(\\.\\d*)?)");
  private static final Map<String, Integer> KEYWORDS =
      Map.of(
          "strict", DOTParser.STRICT,
          "graph", DOTParser.GRAPH,
          "digraph", DOTParser.DIGRAPH,
          "node", DOTParser.NODE,
          "edge", DOTParser.EDGE,
          "subgraph", DOTParser.SUBGRAPH);

  private final TextFile file;
  private final StringBuilder line;
  private final StringBuilder text = new StringBuilder();
  private int position;
  private boolean ended;
  private long startLine;
  private int depth;

  /** Starts at the file's current line. */
  DotTokens(TextFile file) {
    super(List.of(), file.name());
    this.file = file;
    this.line = file.line();
  }

  @Override
  public Token nextToken() {
    skipBlanksAndComments();
    startLine = file.number();
    text.setLength(0);
    CommonToken token = new CommonToken(scan(), text.toString());
    token.setLine((int) Math.min(Integer.MAX_VALUE, startLine));
    return token;
  }

  private int scan() {
    int c = take();
    if (c == END) {
      return Token.EOF;
    } else if (c == '"') {
      return quoted();
    } else if (c == '<') {
      return html();
    }
    keep(c);
    if (c == '-' && peek(0) == '-') {
      throw error("'--' is an undirected edge; a task graph is a 'digraph' with '->'");
    } else if (c == '-' && peek(0) == '>') {
      keep(take());
      return DOTParser.DA;
    }
    return switch (c) {
      case '{' -> {
        if (depth++ > FileLimits.NESTING) {
          throw error("subgraphs may be nested at most " + FileLimits.NESTING + " deep");
        }
        yield DOTParser.LB;
      }
      case '}' -> {
        depth--;
        yield DOTParser.RB;
      }
      case '[' -> DOTParser.LSB;
      case ']' -> DOTParser.RSB;
      case ':' -> DOTParser.COLON;
      case ';' -> DOTParser.SEMI_COLON;
      case ',' -> DOTParser.COMMA;
      case '=' -> DOTParser.EQUAL;
      default -> bare(c);
    };
  }

  private int bare(int first) {
    while (isLetter(peek(0)) || isDigit(peek(0)) || peek(0) == '.') {
      keep(take());
    }
    if (isLetter(first) && text.indexOf(".") < 0) {
      return KEYWORDS.getOrDefault(text.toString().toLowerCase(Locale.ROOT), DOTParser.ID);
    } else if (NUMERAL.matcher(text).matches()) {
      return DOTParser.NUMBER;
    }
    throw error(
        Messages.quote(text.toString())
            + " is not DOT; a name like it needs straight double quotes");
  }

  private int quoted() {
    while (true) {
      for (int c = inside("a quote"); c != '"'; c = inside("a quote")) {
        if (c == '\\' && peek(0) == '\n') {
          take();
        } else if (c == '\\' && peek(0) == '\\') {
          // Both stay in the name, but the second escapes nothing.
          keep(c);
          keep(take());
        } else {
          keep(c == '\\' && peek(0) == '"' ? take() : c);
        }
      }
      skipBlanksAndComments();
      if (peek(0) != '+') {
        return DOTParser.STRING;
      }
      take();
      skipBlanksAndComments();
      if (take() != '"') {
        throw error("'+' must stand between two quoted strings");
      }
    }
  }

  private int html() {
    int open = 1;
    while (true) {
      int c = inside("a '<'");
      open += c == '<' ? 1 : c == '>' ? -1 : 0;
      if (open == 0) {
        return DOTParser.HTML_STRING;
      }
      keep(c);
    }
  }

  private void skipBlanksAndComments() {
    while (true) {
      int c = peek(0);
      if (c == '\n' || (c != END && Tokenizer.isBlank((char) c))) {
        take();
      } else if (c == '#' || (c == '/' && peek(1) == '/')) {
        position = line.length();
      } else if (c == '/' && peek(1) == '*') {
        startLine = file.number();
        position += 2;
        int last = inside("a comment");
        while (last != '*' || peek(0) != '/') {
          last = inside("a comment");
        }
        take();
      } else {
        return;
      }
    }
  }

  /** Typeset quotes, dashes and arrows are letters to Graphviz, but surely a mistake. */
  private static boolean isLetter(int c) {
    boolean typeset = (c >= '\u2010' && c <= '\u201F') || c == '\u2192' || c == '\u2212';
    return c == '_'
        || (c >= 'a' && c <= 'z')
        || (c >= 'A' && c <= 'Z')
        || (c >= 0x80 && !typeset && !Tokenizer.isBlank((char) c));
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  private int peek(int ahead) {
    if (ended) {
      return END;
    }
    return position + ahead < line.length() ? line.charAt(position + ahead) : '\n';
  }

  private int take() {
    int c = peek(0);
    if (c == '\n') {
      ended = !file.next();
      position = 0;
    } else {
      position++;
    }
    return c;
  }

  private int inside(String opening) {
    if (ended) {
      throw error(opening + " opens here and is never closed");
    }
    return take();
  }

  private void keep(int c) {
    if (text.length() == FileLimits.LINE) {
      throw error("a string may have at most " + FileLimits.LINE + " characters");
    }
    text.append((char) c);
  }

  private InputException error(String message) {
    return file.error(startLine, message);
  }
}
