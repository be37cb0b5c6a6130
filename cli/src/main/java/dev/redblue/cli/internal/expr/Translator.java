package dev.redblue.cli.internal.expr;

import dev.redblue.cli.internal.expr.Value.Scalar;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Runs through the statements as Python would, but makes steps where NumPy would compute. */
final class Translator {
  final Steps steps = new Steps();
  final Map<String, Value> names = new LinkedHashMap<>();

  /** The operands that a statement names. */
  final Set<String> mentioned = new HashSet<>();

  private final Source source;

  Translator(Source source, List<Operand> operands) {
    this.source = source;
    operands.forEach(operand -> names.put(operand.name(), new Value.Unread(operand)));
  }

  void run(Syntax.Statement statement) {
    names.put(statement.name().text(), value(statement.value()));
  }

  private Value value(Syntax syntax) {
    return switch (syntax) {
      case Syntax.Literal(_, Value value) -> value;
      case Syntax.Name(Token name) -> lookUp(name);
      case Syntax.Tuple(_, List<Syntax> items) ->
          new Value.Tuple(items.stream().map(this::value).toList());
      case Syntax.Signed(Token sign, Syntax operand) -> {
        Value x = value(operand);
        yield at(sign, () -> signed(sign, x));
      }
      case Syntax.Transposed(Token attribute, Syntax operand) -> {
        Value x = value(operand);
        yield at(attribute, () -> transposed(x));
      }
      case Syntax.Chain(_, Syntax first, List<Syntax.Link> links) -> {
        Value result = value(first);
        for (Syntax.Link link : links) {
          Value left = result;
          Value right = value(link.operand());
          result = at(link.operator(), () -> operate(link.operator().text(), left, right));
        }
        yield result;
      }
      case Syntax.Call(Token name, List<Syntax.Argument> arguments) -> call(name, arguments);
    };
  }

  private Value lookUp(Token name) {
    Value value = names.get(name.text());
    if (value instanceof Value.Unread(Operand operand)) {
      mentioned.add(operand.name());
    } else if (value == null && Builtins.NAMES.contains(name.text())) {
      throw source.error(name.position(), name.describe() + " is a function, and needs arguments");
    } else if (value == null) {
      String nearest =
          names.isEmpty()
              ? ""
              : "; the nearest is " + Messages.quote(Messages.nearest(name.text(), names.keySet()));
      throw source.error(
          name.position(),
          "unknown name %s%s (--in, --const and --random give arrays)"
              .formatted(name.describe(), nearest));
    }
    return value;
  }

  private Value signed(Token sign, Value x) {
    if (x instanceof Scalar number) {
      return sign.is("-") ? PythonNumbers.negated(number) : number;
    }
    Step array = steps.array(x);
    return sign.is("-") ? steps.elementwise(ElementFunction.NEGATIVE, array) : array;
  }

  private Step transposed(Value x) {
    if (x instanceof Scalar) {
      throw new InputException("a plain number has no .T");
    }
    Step array = steps.array(x);
    return array.shape().dimensions() < 2
        ? array
        : steps.add(new Step.Transpose(), array.array.transposed(), array);
  }

  private Value operate(String operator, Value left, Value right) {
    if (operator.equals("@")) {
      Step a = steps.array(left);
      Step b = steps.array(right);
      return steps.add(new Step.Product(), a.array.matmul(b.array), a, b);
    }
    ElementFunction function =
        switch (operator) {
          case "+" -> ElementFunction.ADD;
          case "-" -> ElementFunction.SUBTRACT;
          case "*" -> ElementFunction.MULTIPLY;
          case "/" -> ElementFunction.DIVIDE;
          default -> ElementFunction.POWER;
        };
    return left instanceof Scalar a && right instanceof Scalar b
        ? PythonNumbers.apply(function, a, b)
        : steps.elementwise(function, steps.array(left), steps.array(right));
  }

  private Value call(Token name, List<Syntax.Argument> arguments) {
    Value shadow = names.get(name.text());
    if (shadow != null) {
      throw source.error(
          name.position(),
          "%s cannot be called: here it is %s".formatted(name.describe(), shadow.describe()));
    } else if (!Builtins.NAMES.contains(name.text())) {
      throw source.error(
          name.position(),
          "unknown function %s; the nearest is '%s'"
              .formatted(name.describe(), Messages.nearest(name.text(), Builtins.NAMES)));
    }
    Arguments given = Builtins.parameters(name.text());
    for (Syntax.Argument argument : arguments) {
      Value value = value(argument.value());
      Token keyword = argument.keyword();
      try {
        given.add(keyword == null ? null : keyword.text(), value);
      } catch (InputException e) {
        throw located(keyword == null ? argument.value().token() : keyword, e);
      }
    }
    return at(name, () -> new Builtins(steps).call(name.text(), given));
  }

  /** Does what a token asks for, and gives a refusal that token's place. */
  <T> T at(Token token, Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException e) {
      throw located(token, e);
    }
  }

  private InputException located(Token token, InputException refusal) {
    return refusal instanceof Steps.OperandException
        ? refusal
        : source.error(token.position(), String.valueOf(refusal.getMessage()));
  }
}
