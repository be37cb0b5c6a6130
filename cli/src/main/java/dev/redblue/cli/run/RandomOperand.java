package dev.redblue.cli.run;

import dev.redblue.array.ElementType;
import dev.redblue.array.Shape;
import dev.redblue.cli.data.Storage;
import dev.redblue.cli.data.Triangle;
import dev.redblue.cli.internal.expr.Operand;
import dev.redblue.runtime.support.Paging;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** An operand of --random: uniform in (0, 1], so that it has roots, logarithms and reciprocals. */
final class RandomOperand implements Operand {
  private final String name;
  private final ElementType type;
  private final Shape shape;
  private final long seed;
  private final Storage storage;
  private @Nullable MemorySegment values;

  RandomOperand(Binding binding, long seed, Storage storage) {
    name = binding.name();
    String[] words = binding.value().split(":", 2);
    String option = "the shape in --random " + name;
    shape =
        words[0].equals("()")
            ? Shape.of()
            : Shape.of(Sides.parse(option, words[0], 2, "N, RxC or ()"));
    type = words.length == 1 ? ElementType.FLOAT64 : parseType(name, words[1]);
    // By name, so that neither the order of the options nor another operand changes it.
    this.seed = new SplittableRandom(seed).nextLong() + name.hashCode();
    this.storage = storage;
  }

  private static ElementType parseType(String name, String word) {
    List<String> known = Arrays.stream(ElementType.values()).map(String::valueOf).toList();
    if (!known.contains(word)) {
      throw new InputException(
          "the type in --random %s is one of %s, not %s"
              .formatted(name, String.join(", ", known), Messages.quote(word)));
    }
    return ElementType.values()[known.indexOf(word)];
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean isConstant() {
    return false;
  }

  @Override
  public ElementType type() {
    return type;
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public MemorySegment values() {
    if (values == null) {
      long count = shape.elements() * type.parts();
      values = type.isSingle() ? storage.floats(count) : storage.zeros(count);
      SplittableRandom random = new SplittableRandom(seed);
      for (long i = 0; i < count; i++) {
        double value = 1 - random.nextDouble();
        if (type.isSingle()) {
          Paging.setFloat(values, i, (float) value);
        } else {
          Paging.set(values, i, value);
        }
      }
    }
    return values;
  }

  @Override
  public boolean isSparse() {
    return false;
  }

  @Override
  public Optional<Triangle> triangle() {
    return Optional.empty();
  }
}
