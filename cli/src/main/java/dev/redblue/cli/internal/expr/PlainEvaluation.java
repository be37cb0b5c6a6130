package dev.redblue.cli.internal.expr;

import dev.redblue.array.Shape;
import dev.redblue.cli.data.Triangle;
import dev.redblue.cli.internal.expr.Step.Reducer;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a program one whole step after another, from the definitions and with no code of the
 * kernels. Each step computes in doubles, and then rounds to its type.
 */
final class PlainEvaluation {
  /** Sums on the way to a value may be larger than it by this factor. */
  private static final double HEADROOM = 0x1p24;

  private final List<Step> steps;
  private final Map<Step, Step> lastReaders = new HashMap<>();
  private boolean nearOverflow;

  PlainEvaluation(List<Step> steps, Collection<Step> results) {
    this.steps = steps;
    steps.forEach(step -> step.operands.forEach(operand -> lastReaders.put(operand, step)));
    results.forEach(lastReaders::remove);
  }

  /** Its time, in multiplications and additions of a product: about a nanosecond each. */
  double work() {
    return steps.stream().mapToDouble(PlainEvaluation::work).sum();
  }

  private static double work(Step step) {
    double own =
        switch (step.action) {
          case Step.Elementwise(ElementFunction function) ->
              step.flops() * (function.isCostly() ? 30 : 3);
          case Step.Transform(List<Step.Pass> passes) ->
              step.flops() * (passes.stream().allMatch(PlainTransforms::isDirect) ? 1.5 : 12);
          case Step.Product _ -> step.flops() * (step.shape().dimensions() < 2 ? 2 : 0.5);
          default -> step.flops() * 2;
        };
    return own + 4.0 * doubles(step);
  }

  /** The most doubles that it holds at once. */
  double space() {
    double live = 0;
    double most = 0;
    for (Step step : steps) {
      live += doubles(step);
      double operands = step.operands.stream().mapToDouble(PlainEvaluation::doubles).sum();
      double scratch =
          switch (step.action) {
            case Step.Transform(List<Step.Pass> passes) ->
                2 * (operands + doubles(step))
                    + passes.stream().mapToDouble(PlainTransforms::scratch).sum();
            case Step.Given _, Step.Elementwise _, Step.Transpose _ -> 0;
            case Step.Reduce _ -> operands;
            default -> 2 * doubles(step);
          };
      most = Math.max(most, live + scratch);
      live -= spent(step).stream().mapToDouble(PlainEvaluation::doubles).sum();
    }
    return most;
  }

  static double doubles(Step step) {
    return (double) step.shape().elements() * step.type().parts();
  }

  private List<Step> spent(Step step) {
    return step.operands.stream().distinct().filter(x -> step.equals(lastReaders.get(x))).toList();
  }

  /**
   * Whether a step met huge, infinite or NaN values where the order of its arithmetic decides which
   * elements stay finite.
   */
  boolean wasNearOverflow() {
    return nearOverflow;
  }

  /** The results' values, with random rounding errors if there is a source of them. */
  Map<Step, PlainArray> run(@Nullable SplittableRandom random) {
    Map<Step, PlainArray> values = new HashMap<>();
    for (Step step : steps) {
      List<PlainArray> operands = step.operands.stream().map(values::get).toList();
      Rounding rounding = new Rounding(step.type(), random);
      PlainArray value = evaluate(step, operands, rounding);
      if (step.type().isSingle()) {
        for (int i = 0; i < value.re.length; i++) {
          Complex z = value.get(i);
          value.set(i, new Complex(rounding.round(z.re()), rounding.round(z.im())));
        }
      }
      if (random == null && dependsOnOrder(step)) {
        double bound = (step.type().isSingle() ? Float.MAX_VALUE : Double.MAX_VALUE) / HEADROOM;
        nearOverflow |=
            !(value.largest() < bound && operands.stream().allMatch(x -> x.largest() < bound));
      }
      values.put(step, value.reshaped(step.shape().rows(), step.shape().columns()));
      spent(step).forEach(values::remove);
    }
    return values;
  }

  private static boolean dependsOnOrder(Step step) {
    return switch (step.action) {
      case Step.Given _, Step.Literal _, Step.Identity _, Step.Transpose _ -> false;
      case Step.Elementwise _ -> step.type().isComplex();
      case Step.Reduce(Reducer reducer, _) -> reducer == Reducer.SUM || reducer == Reducer.MEAN;
      default -> true;
    };
  }

  private static PlainArray evaluate(Step step, List<PlainArray> x, Rounding rounding) {
    return switch (step.action) {
      case Step.Given(Operand operand) -> {
        PlainArray value = blank(step);
        Elements elements = new Elements(operand.values(), operand.type());
        for (int i = 0; i < value.re.length; i++) {
          value.set(i, elements.get(i));
        }
        yield value;
      }
      case Step.Literal(Complex number) -> {
        PlainArray value = blank(step);
        value.set(0, number);
        yield value;
      }
      case Step.Identity _ -> {
        PlainArray value = blank(step);
        for (int i = 0; i < value.rows; i++) {
          value.re[i * value.columns + i] = 1;
        }
        yield value;
      }
      case Step.Transpose _ -> x.getFirst().transposed();
      case Step.Elementwise(ElementFunction function) ->
          PlainElementwise.apply(function, step, x.getFirst(), x.getLast(), rounding);
      case Step.Reduce(Reducer reducer, int axis) ->
          PlainElementwise.reduce(reducer, lines(x.getFirst(), axis), rounding);
      case Step.Product _ -> PlainAlgebra.product(x.getFirst(), columns(step, x), rounding);
      case Step.Cholesky _ -> PlainAlgebra.cholesky(x.getFirst(), rounding);
      case Step.Solve(boolean lower) ->
          PlainAlgebra.solve(x.getFirst(), columns(step, x), lower, rounding);
      case Step.SparseSolve(Triangle triangle) ->
          PlainAlgebra.solve(triangle, columns(step, x), rounding);
      case Step.Jacobi(int sweeps) -> PlainAlgebra.jacobi(x.getFirst(), sweeps, rounding);
      case Step.Transform(List<Step.Pass> passes) ->
          PlainTransforms.apply(passes, x.getFirst(), rounding);
    };
  }

  static PlainArray blank(Step step) {
    Shape shape = step.shape();
    return new PlainArray(shape.rows(), shape.columns(), step.type().isComplex());
  }

  /** The array with what is to be reduced in its rows. */
  private static PlainArray lines(PlainArray x, int axis) {
    return axis == Step.Reduce.WHOLE ? x.reshaped(1, x.re.length) : axis == 0 ? x.transposed() : x;
  }

  /** The last operand, of which a vector is a column. */
  private static PlainArray columns(Step step, List<PlainArray> operands) {
    PlainArray last = operands.getLast();
    return step.operands.getLast().shape().dimensions() == 1
        ? last.reshaped(last.columns, 1)
        : last;
  }
}
