package dev.redblue.array;

import static dev.redblue.array.Functions.abs;

import dev.redblue.array.Plain.Complex;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/** A seeded program of every operation at ragged shapes, with each array's values by definition. */
final class RandomProgram {
  final ArrayProgram program = new ArrayProgram();
  final List<Buffer> inputs = new ArrayList<>();
  final List<Value> outputs = new ArrayList<>();

  /** Whether any step rounds to floats. */
  boolean single;

  private final SplittableRandom random;
  private final List<Value> values = new ArrayList<>();
  private final int largest;
  private final boolean mayBeSingle;

  record Value(Array array, Plain plain) {
    int dimensions() {
      return array.shape().dimensions();
    }

    Value transposed() {
      return dimensions() == 2 ? new Value(array.transposed(), plain.transposed()) : this;
    }
  }

  RandomProgram(long seed, int largest) {
    random = new SplittableRandom(seed);
    this.largest = largest;
    mayBeSingle = random.nextInt(3) == 0;
    values.add(
        random.nextInt(5) == 0 ? source(extent() * extent() / 8 + 1) : source(extent(), extent()));
    for (int steps = random.nextInt(1, 8); steps > 0; steps--) {
      Value next =
          step(
              values.get(
                  random.nextInt(4) == 0 ? random.nextInt(values.size()) : values.size() - 1));
      double size = next.plain.largest();
      values.add(
          size > 3
              ? new Value(
                  next.array.times(1 / size), next.plain.map(z -> z.times(Complex.real(1 / size))))
              : next);
    }
    outputs.add(values.getLast());
    while (random.nextInt(3) == 0) {
      outputs.add(values.get(random.nextInt(values.size())));
    }
  }

  private int extent() {
    return switch (random.nextInt(6)) {
      case 0 -> random.nextInt(1, 5);
      case 1 -> Integer.highestOneBit(random.nextInt(1, largest + 1));
      default -> random.nextInt(1, largest + 1);
    };
  }

  private Value source(int... extents) {
    ElementType type = ElementType.of(mayBeSingle && random.nextInt(4) > 0, random.nextInt(4) == 0);
    single |= type.isSingle();
    Buffer buffer = new Buffer(type, Shape.of(extents), random).fill(random);
    if (random.nextInt(4) == 0) {
      return new Value(program.constant(buffer.view, type, extents), buffer.values());
    }
    inputs.add(buffer);
    return new Value(program.input("x" + inputs.size(), type, extents), buffer.values());
  }

  /** An earlier array of that shape, the transpose of one, or a new one. */
  private Value any(int... extents) {
    for (Value earlier : values) {
      for (Value each : List.of(earlier, earlier.transposed())) {
        if (each.array.shape().equals(Shape.of(extents)) && random.nextBoolean()) {
          return each;
        }
      }
    }
    return extents.length == 2 && random.nextInt(4) == 0
        ? source(extents[1], extents[0]).transposed()
        : source(extents);
  }

  private static Value real(Value x) {
    return x.array.type().isComplex()
        ? new Value(Functions.real(x.array), x.plain.map(z -> Complex.real(z.re())))
        : x;
  }

  private Value step(Value x) {
    int kind = random.nextInt(x.dimensions() == 0 ? 4 : 16);
    return switch (kind) {
      case 0 -> unary(x);
      case 1, 2, 3 -> binary(x);
      case 4 -> x.transposed();
      case 5, 6 -> reduction(x);
      case 7, 8, 9 -> product(real(x));
      case 10, 11, 12 -> transform(x);
      default ->
          x.dimensions() == 1
              ? transform(x)
              : kind == 13 ? gridTransform(x) : kind == 14 ? solve(real(x)) : jacobi(real(x));
    };
  }

  private static Value onReal(Value x, UnaryOperator<Array> ours, DoubleUnaryOperator plain) {
    Value real = real(x);
    return new Value(
        ours.apply(real.array), real.plain.map(z -> Complex.real(plain.applyAsDouble(z.re()))));
  }

  private Value unary(Value x) {
    return switch (random.nextInt(11)) {
      case 0 -> onReal(x, Functions::exp, Math::exp);
      case 1 -> onReal(x, a -> Functions.log(abs(a).plus(0.5)), a -> Math.log(Math.abs(a) + 0.5));
      case 2 -> onReal(x, a -> Functions.sqrt(a.power(2).plus(1)), a -> Math.sqrt(a * a + 1));
      case 3 -> onReal(x, Functions::tanh, Math::tanh);
      case 4 ->
          onReal(x, a -> Functions.sin(a).minus(Functions.cos(a)), a -> Math.sin(a) - Math.cos(a));
      case 5 -> onReal(x, a -> a.map("cube", b -> b * b * b), a -> a * a * a);
      case 6 -> onReal(x, a -> Functions.maximum(a, 0), a -> Math.max(a, 0));
      case 7 -> new Value(abs(x.array), x.plain.map(z -> Complex.real(z.abs())));
      case 8 ->
          new Value(
              Functions.conj(x.array).negated(), x.plain.map(z -> new Complex(-z.re(), z.im())));
      case 9 ->
          new Value(
              x.array.times(program.number(0.5, -1)),
              x.plain.map(z -> z.times(new Complex(0.5, -1))));
      default ->
          new Value(Functions.imag(x.array).plus(1), x.plain.map(z -> Complex.real(z.im() + 1)));
    };
  }

  private Value binary(Value x) {
    Plain own = x.plain;
    Value y =
        switch (random.nextInt(6)) {
          case 0 -> any();
          case 1 -> any(own.columns());
          case 2 -> any(own.rows() > 1 || own.columns() > largest ? own.rows() : extent(), 1);
          default -> x.dimensions() == 2 ? any(own.rows(), own.columns()) : any(own.columns());
        };
    return switch (random.nextInt(4)) {
      case 0 -> new Value(y.array.plus(x.array), own.zip(y.plain, Complex::plus));
      case 1 -> new Value(x.array.minus(y.array), own.zip(y.plain, Complex::minus));
      case 2 -> new Value(x.array.times(y.array), own.zip(y.plain, Complex::times));
      default ->
          new Value(
              x.array.dividedBy(y.array.plus(5)),
              own.zip(y.plain, (a, b) -> a.over(b.plus(Complex.real(5)))));
    };
  }

  private Value reduction(Value any) {
    int kind = random.nextInt(4);
    Value x = kind < 2 ? any : real(any);
    BinaryOperator<Complex> function =
        kind < 2 ? Complex::plus : (a, b) -> (a.re() < b.re()) == (kind == 2) ? b : a;
    if (random.nextInt(5) == 0) {
      Plain whole = x.plain.reduce(function).transposed().reduce(function);
      Array array = List.of(x.array.sum(), x.array.mean(), x.array.max(), x.array.min()).get(kind);
      return new Value(
          array, kind == 1 ? whole.map(z -> z.over(Complex.real(x.plain.values().length))) : whole);
    }
    int axis = random.nextInt(x.dimensions());
    boolean keeps = random.nextBoolean();
    boolean down = x.dimensions() == 2 && axis == 0;
    Plain lines = down ? x.plain.transposed() : x.plain;
    Plain column =
        lines.reduce(function).map(z -> z.over(Complex.real(kind == 1 ? lines.columns() : 1)));
    Array array =
        List.of(
                x.array.sum(axis, keeps),
                x.array.mean(axis, keeps),
                x.array.max(axis, keeps),
                x.array.min(axis, keeps))
            .get(kind);
    return new Value(array, keeps && !down ? column : column.transposed());
  }

  private Value product(Value x) {
    int depth = x.plain.columns();
    Value y =
        real(
            random.nextInt(5) == 0
                ? x.transposed()
                : random.nextInt(6) == 0 ? any(depth) : any(depth, extent()));
    Plain product = x.plain.product(y.dimensions() == 1 ? y.plain.transposed() : y.plain);
    return new Value(x.array.matmul(y.array), y.dimensions() == 1 ? product.transposed() : product);
  }

  private int length(int natural) {
    return random.nextInt(3) == 0 || natural < 1
        ? random.nextInt(1, Math.min(2 * natural, 4 * largest) + 3)
        : natural;
  }

  private Value transform(Value any) {
    int kind = random.nextInt(4);
    Value x = kind == 2 ? real(any) : any;
    int axis = random.nextInt(x.dimensions());
    boolean down = x.dimensions() == 2 && axis == 0;
    Plain lines = down ? x.plain.transposed() : x.plain;
    int n = length(kind == 3 ? 2 * (lines.columns() - 1) : lines.columns());
    Value result =
        switch (kind) {
          case 0 -> new Value(Functions.fft(x.array, n, axis), lines.resized(n).transform(false));
          case 1 -> new Value(Functions.ifft(x.array, n, axis), lines.resized(n).transform(true));
          case 2 ->
              new Value(
                  Functions.rfft(x.array, n, axis),
                  lines.resized(n).transform(false).resized(n / 2 + 1));
          default -> new Value(Functions.irfft(x.array, n, axis), lines.realInverse(n));
        };
    return down ? new Value(result.array, result.plain.transposed()) : result;
  }

  private Value gridTransform(Value any) {
    int kind = random.nextInt(4);
    Value x = kind == 2 ? real(any) : any;
    int rows = length(x.plain.rows());
    int n = length(x.plain.columns());
    Plain down = x.plain.transposed().resized(rows).transform(kind % 2 == 1).transposed();
    return switch (kind) {
      case 0 -> new Value(Functions.fft2(x.array, rows, n), down.resized(n).transform(false));
      case 1 -> new Value(Functions.ifft2(x.array, rows, n), down.resized(n).transform(true));
      case 2 ->
          new Value(
              Functions.rfft2(x.array, rows, n),
              down.resized(n).transform(false).resized(n / 2 + 1));
      default -> new Value(Functions.irfft2(x.array, rows, n), down.realInverse(n));
    };
  }

  /**
   * With the factor of a matrix that is well conditioned, or with a triangle of that matrix itself.
   */
  private Value solve(Value wide) {
    Value x = wide.plain.rows() > wide.plain.columns() ? wide.transposed() : wide;
    int n = x.plain.rows();
    Complex weight = Complex.real(0.1 / x.plain.values().length);
    Plain gram = x.plain.product(x.plain.transposed());
    Value matrix =
        new Value(
            x.array.matmul(x.array.transposed()).times(weight.re()).plus(program.eye(n)),
            Plain.of(
                n, n, (i, j) -> gram.at(i, j).times(weight).plus(Complex.real(i == j ? 1 : 0))));
    Value factor = new Value(Functions.cholesky(matrix.array), matrix.plain.cholesky());
    boolean lower = random.nextBoolean();
    Value triangle = random.nextInt(4) == 0 ? matrix : lower ? factor : factor.transposed();
    Value b = real(random.nextBoolean() ? any(n) : any(n, extent()));
    Plain solution =
        triangle.plain.solve(b.dimensions() == 1 ? b.plain.transposed() : b.plain, lower);
    values.add(factor);
    return new Value(
        Functions.solveTriangular(triangle.array, b.array, lower),
        b.dimensions() == 1 ? solution.transposed() : solution);
  }

  private Value jacobi(Value x) {
    int steps = random.nextInt(6);
    return new Value(Functions.jacobi(x.array, steps), x.plain.jacobi(steps));
  }
}
