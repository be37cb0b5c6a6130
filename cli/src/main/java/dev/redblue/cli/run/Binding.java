package dev.redblue.cli.run;

import dev.redblue.cli.internal.expr.Operand;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import picocli.CommandLine.ITypeConverter;

/** An option's value NAME=VALUE. The name is empty if the text does not start with one. */
record Binding(String name, String value) {
  static Binding of(String text) {
    int equals = text.indexOf('=');
    String name = text.substring(0, Math.max(0, equals)).strip();
    return Operand.isName(name)
        ? new Binding(name, text.substring(equals + 1))
        : new Binding("", text);
  }

  Path file() {
    if (value.isEmpty()) {
      throw new InputException(Messages.quote(toString()) + " names no file");
    }
    try {
      return Path.of(value);
    } catch (InvalidPathException e) {
      throw new InputException(String.valueOf(e.getMessage()), e);
    }
  }

  /** The same, with its file counted from the folder of another. */
  Binding beside(Path other) {
    return value.isEmpty() ? this : new Binding(name, other.resolveSibling(value).toString());
  }

  @Override
  public String toString() {
    return name.isEmpty() ? value : name + "=" + value;
  }

  static final class Converter implements ITypeConverter<Binding> {
    @Override
    public Binding convert(String text) {
      return of(text);
    }
  }
}
