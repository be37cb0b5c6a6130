package dev.redblue.kernels.internal.term;

import dev.redblue.array.ElementType;
import dev.redblue.array.Operation;
import dev.redblue.array.Shape;
import dev.redblue.kernels.internal.elementwise.Function;
import dev.redblue.kernels.internal.layout.Bounds;
import dev.redblue.kernels.internal.layout.StridedArray;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * An array in a program, as a matrix: a vector is one row, and a scalar one element. Terms are
 * equal only to themselves, and their numbers rise from operands to results.
 */
public final class Term {
  /** Its number in its program. */
  public final int number;

  /** How it comes about. */
  public final Kind kind;

  /** The terms that it reads. */
  public final List<Term> operands;

  /** Its elements' type. */
  public final ElementType type;

  /** Its extent along axis 0. */
  public final int rows;

  /** Its extent along axis 1. */
  public final int columns;

  /** How a term comes about. */
  public sealed interface Kind {}

  /** Given to each run. */
  public record Input(String name, Shape shape) implements Kind {}

  /** Kept from run to run. */
  public record State(String name, Shape shape) implements Kind {}

  /** Given once. Its values may be made when first asked for, which takes some scratch. */
  public record Constant(Supplier<StridedArray> values, long scratchBytes) implements Kind {}

  /** A number. A weak one takes the precision of what it meets, as Python's numbers do in NumPy. */
  public record Literal(double re, double im, boolean weak) implements Kind {}

  /** The identity matrix. */
  public record Identity() implements Kind {}

  /** Its operand with the axes swapped. */
  public record Transposed() implements Kind {}

  /** Its operand cut off, or padded with zeros, at the ends of its axes. */
  public record Resized() implements Kind {}

  /** A function of its operands' elements, after broadcasting. */
  public record Elementwise(Function function) implements Kind {}

  /** The result of an operation that lays its own tiles. */
  public record Applied(Operation operation) implements Kind {}

  Term(int number, Kind kind, List<Term> operands, ElementType type, int rows, int columns) {
    this.number = number;
    this.kind = kind;
    this.operands = operands;
    this.type = type;
    this.rows = rows;
    this.columns = columns;
  }

  /** The terms that some depend on, themselves included, in order. It stops at those it skips. */
  public static List<Term> reachable(Collection<Term> results, Predicate<Term> skipsOperands) {
    Set<Term> seen = new HashSet<>(results);
    Deque<Term> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      Term term = open.pop();
      if (!skipsOperands.test(term)) {
        term.operands.stream().filter(seen::add).forEach(open::push);
      }
    }
    return seen.stream().sorted(Comparator.comparingInt(term -> term.number)).toList();
  }

  /** Its first operand. */
  public Term operand() {
    return operands.getFirst();
  }

  /** Its extent along an axis. */
  public int extent(int axis) {
    return axis == 0 ? rows : columns;
  }

  /** The number of elements. */
  public long elements() {
    return (long) rows * columns;
  }

  /** All of it. */
  public Bounds bounds() {
    return Bounds.of(rows, columns);
  }

  /** Whether both have the same extents. */
  public boolean isAsLargeAs(Term other) {
    return rows == other.rows && columns == other.columns;
  }

  /** Whether it is a number that leaves the precision to the other operands. */
  public boolean isWeak() {
    return kind instanceof Literal literal && literal.weak;
  }

  /** What its nodes are called. */
  public String label() {
    return switch (kind) {
      case Input input -> input.name;
      case State state -> state.name;
      case Constant _ -> "constant" + number;
      case Literal literal -> literal.re + (type.isComplex() ? "+" + literal.im + "j" : "");
      case Identity _ -> "eye";
      case Transposed _ -> "transposed" + number;
      case Resized _ -> "resized" + number;
      case Elementwise step -> step.function.label() + "#" + number;
      case Applied step -> step.operation.name() + "#" + number;
    };
  }
}
