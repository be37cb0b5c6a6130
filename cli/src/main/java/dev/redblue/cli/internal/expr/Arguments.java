package dev.redblue.cli.internal.expr;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The arguments of one call, matched to its function's parameters as Python does. */
final class Arguments {
  private final String function;
  private final List<String> parameters;
  private final int positional;
  private final Map<String, Value> values = new HashMap<>();
  private boolean keywordSeen;

  /** The parameters after the positional ones are given only by name. */
  Arguments(String function, int positional, String... parameters) {
    this.function = function;
    this.positional = positional;
    this.parameters = List.of(parameters);
  }

  void add(@Nullable String keyword, Value value) {
    if (keyword == null && keywordSeen) {
      throw error("an argument without a name cannot follow one with a name");
    } else if (keyword == null && values.size() == positional) {
      throw error(
          "there are too many arguments"
              + (positional < parameters.size()
                  ? "; " + parameters.getLast() + "= is given by name"
                  : "; it takes " + Messages.list(parameters)));
    } else if (keyword != null && !parameters.contains(keyword)) {
      throw error(
          "there is no argument %s; the nearest is '%s'"
              .formatted(Messages.quote(keyword), Messages.nearest(keyword, parameters)));
    }
    keywordSeen = keyword != null;
    String name = keyword == null ? parameters.get(values.size()) : keyword;
    if (values.put(name, value) != null) {
      throw error(name + " is given twice");
    }
  }

  Value required(String name) {
    Value value = values.get(name);
    if (value == null) {
      throw error("the argument " + name + " is missing");
    }
    return value;
  }

  Value optional(String name, Value otherwise) {
    return values.getOrDefault(name, otherwise);
  }

  /** An argument that is False unless given. */
  boolean flag(String name) {
    Value value = optional(name, Value.Word.FALSE);
    if (value instanceof Value.Whole whole) {
      return whole.value().signum() != 0;
    } else if (value != Value.Word.TRUE && value != Value.Word.FALSE) {
      throw error(name + " must be True or False, not " + value.describe());
    }
    return value == Value.Word.TRUE;
  }

  int integer(String name, Value value) {
    if (!(value instanceof Value.Whole whole)) {
      throw error(name + " must be an integer, not " + value.describe());
    } else if (whole.value().bitLength() >= Integer.SIZE) {
      throw error(name + " is out of range: " + value.describe());
    }
    return whole.value().intValue();
  }

  InputException error(String message) {
    return new InputException(function + ": " + message);
  }
}
