package dev.redblue.scheduler.io.internal;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Limits;
import dev.redblue.scheduler.support.Messages;
import dev.redblue.scheduler.support.TextFile;
import dev.redblue.scheduler.support.Tokenizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.RuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.UnbufferedTokenStream;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.graphper.parser.grammar.DOTParser;
import org.graphper.parser.grammar.DOTParserBaseListener;
import org.jspecify.annotations.Nullable;

/**
 * Gives meaning to what graph-support's DOT parser recognises. It acts on each token as the parser
 * accepts it, so no syntax tree is kept and a file of millions of nodes streams through.
 */
public final class DotReader extends DOTParserBaseListener {
  private static final Pattern LIKE_A_WEIGHT =
      Pattern.compile("(work|mem|memory|comm|traffic).?(weights?)?|weight");
  private static final Set<Integer> STARTS_OF_A_GRAPH =
      Set.of(DOTParser.STRICT, DOTParser.DIGRAPH, DOTParser.GRAPH);

  private final TextFile file;
  private final boolean unitWeights;
  private final Consumer<String> notes;
  private final DOTParser parser;
  private final NamedNodes nodes;
  private Scope scope = new Scope(null);
  private int previous;
  private boolean inNodeList;
  private boolean settingNodeDefaults;
  private boolean warned;
  private String attribute = "";
  private @Nullable String subgraphName;

  /** The graph or a subgraph, with the state of the statement that is open in it. */
  private static final class Scope {
    final @Nullable Scope parent;
    final long[] defaults = {NamedNodes.ABSENT, NamedNodes.ABSENT, NamedNodes.ABSENT};
    final Set<Integer> members = new LinkedHashSet<>();
    final Map<String, Scope> subgraphs = new HashMap<>();
    Collection<Integer> tails = List.of();
    Collection<Integer> operand = List.of();

    Scope(@Nullable Scope parent) {
      this.parent = parent;
    }

    long[] inheritedDefaults() {
      long[] weights = defaults.clone();
      for (Scope outer = parent; outer != null; outer = outer.parent) {
        long[] inherited = outer.defaults;
        Arrays.setAll(weights, i -> NamedNodes.or(weights[i], inherited[i]));
      }
      return weights;
    }
  }

  public DotReader(TextFile file, boolean unitWeights, Consumer<String> notes) {
    this.file = file;
    this.unitWeights = unitWeights;
    this.notes = notes;
    nodes = new NamedNodes(file);
    parser = new DOTParser(new UnbufferedTokenStream<>(new DotTokens(file)));
  }

  public Graph graph() {
    parser.setBuildParseTree(false);
    parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    parser.addParseListener(this);
    int graphs = 0;
    do {
      readGraph();
      graphs++;
    } while (STARTS_OF_A_GRAPH.contains(parser.getCurrentToken().getType()));
    Token next = parser.getCurrentToken();
    if (next.getType() != Token.EOF) {
      throw error(next, Messages.quote(next.getText()) + " follows the graph's closing '}'");
    }
    if (graphs > 1) {
      notes.accept(
          "%s: it holds %d graphs, which are read as their union; nodes of one name are one node"
              .formatted(file.name(), graphs));
    }
    if (file.guessedLatin1()) {
      notes.accept(file.name() + ": it is not UTF-8, so its names are read as Latin-1");
    }
    return nodes.build(unitWeights);
  }

  /** Defaults and the names of subgraphs end with their graph. */
  private void readGraph() {
    scope = new Scope(null);
    nodes.startGraph();
    try {
      parser.graph();
    } catch (ParseCancellationException e) {
      Token token =
          e.getCause() instanceof RecognitionException cause
              ? cause.getOffendingToken()
              : parser.getCurrentToken();
      throw error(
          token,
          token.getType() == Token.EOF
              ? "the file ends before the graph's closing '}'"
              : "DOT has no place for " + Messages.quote(token.getText()) + " here");
    }
  }

  @Override
  public void visitTerminal(TerminalNode terminal) {
    Token token = terminal.getSymbol();
    RuleContext context = parser.getContext();
    int type = token.getType();
    if (context instanceof DOTParser.Id_Context) {
      identifier(token, context.parent);
      type = DOTParser.ID;
    } else if (type == DOTParser.DA) {
      scope.tails = List.copyOf(scope.operand);
    } else if (context instanceof DOTParser.Attr_stmtContext) {
      settingNodeDefaults = type == DOTParser.NODE;
    } else if (context instanceof DOTParser.SubgraphContext) {
      subgraph(token);
    } else if (context instanceof DOTParser.GraphContext && type == DOTParser.GRAPH) {
      throw error(token, "a 'graph' is undirected; a task graph is a 'digraph' with '->'");
    }
    // The grammar ends a statement at a comma, where Graphviz reads 'a, b -> c' as two edges.
    inNodeList &= type == DOTParser.ID || type == DOTParser.COLON || type == DOTParser.COMMA;
    previous = type;
  }

  private void identifier(Token token, RuleContext place) {
    if (place instanceof DOTParser.Node_idContext) {
      node(token);
    } else if (place instanceof DOTParser.SubgraphContext) {
      subgraphName = token.getText();
    } else if (place instanceof DOTParser.A_listContext && previous != DOTParser.EQUAL) {
      attribute = token.getText().strip().toLowerCase(Locale.ROOT);
    } else if (place instanceof DOTParser.A_listContext) {
      RuleContext statement = place.parent.parent;
      if (statement instanceof DOTParser.Attr_stmtContext && settingNodeDefaults) {
        assign(token, scope.defaults);
      } else if (statement instanceof DOTParser.Node_stmtContext && scope.tails.isEmpty()) {
        scope.operand.forEach(node -> assign(token, nodes.weights(node)));
      }
    }
  }

  private void node(Token token) {
    int node = nodes.mention(token.getText(), scope::inheritedDefaults);
    Scope outer = scope;
    while (outer.parent != null && outer.members.add(node)) {
      outer = outer.parent;
    }
    if (!inNodeList || previous != DOTParser.COMMA) {
      startOperand();
      scope.operand = new ArrayList<>();
    }
    inNodeList = true;
    scope.operand.add(node);
    nodes.connect(scope.tails, List.of(node), token.getLine());
  }

  private void startOperand() {
    if (previous != DOTParser.DA) {
      scope.tails = List.of();
    }
  }

  private void subgraph(Token token) {
    if (token.getType() == DOTParser.RB) {
      Scope inner = scope;
      scope = Objects.requireNonNull(inner.parent);
      scope.operand = inner.members;
      nodes.connect(scope.tails, inner.members, token.getLine());
      return;
    }
    if (token.equals(parser.getContext().getStart())) {
      startOperand();
      subgraphName = null;
    }
    if (token.getType() == DOTParser.LB) {
      Scope fresh = new Scope(scope);
      scope =
          subgraphName == null ? fresh : scope.subgraphs.computeIfAbsent(subgraphName, _ -> fresh);
    }
  }

  private void assign(Token value, long[] weights) {
    int index = NamedNodes.WEIGHTS.indexOf(attribute);
    if (unitWeights) {
      return;
    } else if (index >= 0) {
      String text = value.getText().strip();
      try {
        // Graphviz writes an empty value for a node that has none.
        weights[index] =
            text.isEmpty()
                ? NamedNodes.ABSENT
                : Tokenizer.natural(text, attribute, Limits.TOTAL_WEIGHT);
      } catch (InputException e) {
        throw error(value, String.valueOf(e.getMessage()));
      }
    } else if (!warned && LIKE_A_WEIGHT.matcher(attribute).matches()) {
      warned = true;
      notes.accept(
          "%s, line %d: the node attribute '%s' is ignored; weights are %s"
              .formatted(
                  file.name(), value.getLine(), attribute, String.join(", ", NamedNodes.WEIGHTS)));
    }
  }

  private InputException error(Token token, String message) {
    return file.error(token.getLine(), message);
  }
}
