package dev.redblue.array;

import dev.redblue.kernels.internal.layout.StridedArray;
import dev.redblue.kernels.internal.lowering.Program;
import dev.redblue.kernels.internal.lowering.ProgramPlan;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.kernels.internal.term.Terms;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Sync;
import dev.redblue.scheduler.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.OptionalInt;
import java.util.SequencedMap;
import java.util.Set;

/**
 * A computation on arrays that is planned as a whole, so that what one step gives the next can stay
 * in fast memory. Declare inputs, combine them into {@link Array}s, and {@linkplain #plan plan}
 * those that you want:
 *
 * {@snippet :
 * ArrayProgram program = new ArrayProgram();
 * Array x = program.input("x", FLOAT64, n);
 * Array y = irfft(rfft(x).times(rfft(program.constant(filter))));
 * try (RedBlue runtime = RedBlue.open(); ArrayPlan plan = program.plan(runtime, y)) {
 *   plan.run(signal, result);
 * }
 * }
 *
 * <p>Not for use from several threads. A plan is unaffected by later changes.
 */
public final class ArrayProgram {
  /** The most steps in a program. */
  public static final int MAX_STEPS = 10_000;

  private final Terms terms = new Terms();
  private final Set<String> names = new HashSet<>();
  private final List<Array> inputs = new ArrayList<>();
  private final SequencedMap<Term, Term> updates = new LinkedHashMap<>();
  private OptionalInt tileSize = OptionalInt.empty();

  /** Starts an empty program. */
  public ArrayProgram() {}

  /** Where the next step is made. */
  Terms step() {
    if (terms.count() >= MAX_STEPS) {
      throw new InputException("a program may have at most " + MAX_STEPS + " steps");
    }
    return terms;
  }

  void requireOwn(Array array) {
    if (array.program != this) {
      throw new InputException("the array " + array + " is of another program");
    }
  }

  private Shape declare(String name, int... extents) {
    Shape shape = Shape.of(extents);
    if (!names.add(name)) {
      throw new InputException("the program already has an array named " + name);
    }
    return shape;
  }

  /**
   * Adds an array that each run is given. No extents make a scalar, one a vector, and two a matrix.
   */
  public Array input(String name, ElementType type, int... extents) {
    Shape shape = declare(name, extents);
    inputs.add(new Array(this, step().input(name, type, shape), shape.dimensions()));
    return inputs.getLast();
  }

  /**
   * Adds an array that never changes, from a copy of the values. What depends only on constants is
   * computed once, while planning, and constants stay in the runtime in the layout that their
   * kernels read.
   */
  public Array constant(ArrayView values, ElementType type, int... extents) {
    Shape shape = Shape.of(extents);
    return new Array(
        this,
        step().constant(StridedArray.of("the constant", values, type, shape).copy()),
        shape.dimensions());
  }

  /** The same for {@code float64} in row-major order. Without extents it is a vector. */
  public Array constant(double[] values, int... extents) {
    return constant(
        ArrayView.of(values),
        ElementType.FLOAT64,
        extents.length == 0 ? new int[] {values.length} : extents);
  }

  /** The same for {@code float32}. */
  public Array constant(float[] values, int... extents) {
    return constant(
        ArrayView.of(values),
        ElementType.FLOAT32,
        extents.length == 0 ? new int[] {values.length} : extents);
  }

  /** A number. Like Python's, it takes the precision of the array that it meets. */
  public Array number(double value) {
    return new Array(this, step().number(value), 0);
  }

  /** The same for a complex number. */
  public Array number(double re, double im) {
    return new Array(
        this, step().make(new Term.Literal(re, im, true), ElementType.COMPLEX128, 1, 1), 0);
  }

  /** The identity matrix, in {@code float64}. It takes no memory. */
  public Array eye(int size) {
    Shape shape = Shape.of(size, size);
    return new Array(
        this,
        step().make(new Term.Identity(), ElementType.FLOAT64, size, size),
        shape.dimensions());
  }

  /**
   * Adds an array that passes from one run to the next inside the runtime. It starts as zeros, or
   * as {@link ArrayPlan#setState} says, and {@link #update} gives its next value.
   */
  public Array state(String name, ElementType type, int... extents) {
    Shape shape = declare(name, extents);
    Term state = step().make(new Term.State(name, shape), type, shape.rows(), shape.columns());
    updates.put(state, state);
    return new Array(this, state, shape.dimensions());
  }

  /**
   * Says what a state becomes after each run. Within the run, it keeps the value that it had
   * before.
   */
  public void update(Array state, Array next) {
    requireOwn(state);
    requireOwn(next);
    if (!updates.containsKey(state.term)) {
      throw new InputException("update: " + state + " is no state");
    } else if (!next.shape().equals(state.shape()) || next.type() != state.type()) {
      throw new InputException(
          "update: the state %s cannot become %s of shape %s"
              .formatted(state, next.type(), next.shape()));
    }
    updates.put(state.term, next.term);
  }

  /** Adds an operation of your own, whose result has a type and a shape. */
  public Array apply(Operation operation, ElementType type, Shape shape, Array... operands) {
    Arrays.stream(operands).forEach(this::requireOwn);
    Term[] read = Arrays.stream(operands).map(operand -> operand.term).toArray(Term[]::new);
    return new Array(
        this,
        step().apply(operation, type, shape.rows(), shape.columns(), read),
        shape.dimensions());
  }

  /**
   * Sets the tile size of products, factors, transforms and stencils, which otherwise goes by
   * predicted time.
   */
  public ArrayProgram tileSize(int size) {
    tileSize = OptionalInt.of(size);
    return this;
  }

  /** Plans the program for some outputs, after measuring what the runtime's profile lacks. */
  public ArrayPlan plan(RedBlue runtime, Array... outputs) {
    return plan(runtime, PlanOptions.defaults(), outputs);
  }

  /**
   * The same, with options. Fast memory bounds each worker for the whole program. Unless the
   * options say otherwise, it runs {@linkplain Sync#RELAXED relaxed}.
   */
  public ArrayPlan plan(RedBlue runtime, PlanOptions options, Array... outputs) {
    Arrays.stream(outputs).forEach(this::requireOwn);
    if (outputs.length == 0 && updates.isEmpty()) {
      throw new InputException("a plan needs an output or a state");
    }
    Program program =
        new Program(
            inputs.stream().map(input -> input.term).toList(),
            Arrays.stream(outputs).map(output -> output.term).toList(),
            new LinkedHashMap<>(updates));
    // Most supersteps of fused steps only bound a shade's traffic, and need no barrier.
    PlanOptions relaxed = options.withSync(options.sync().orElse(Sync.RELAXED));
    ProgramPlan.Settings settings =
        new ProgramPlan.Settings(program.fingerprint(), relaxed, tileSize, Integer.MAX_VALUE);
    return new ArrayPlan(
        ProgramPlan.of(runtime, program, settings),
        List.copyOf(inputs),
        List.of(outputs),
        Set.copyOf(updates.keySet()));
  }
}
