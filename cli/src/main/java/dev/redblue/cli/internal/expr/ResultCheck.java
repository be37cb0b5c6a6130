package dev.redblue.cli.internal.expr;

import dev.redblue.array.Shape;
import dev.redblue.cli.internal.expr.Finding.Kind;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;

/**
 * Holds results against the plain evaluation, element by element.
 *
 * <p>No fixed tolerance suits both a sum in float64 and an ill-conditioned solve in float32, and
 * worst-case bounds soon allow anything. So the evaluation is repeated with random {@link Rounding}
 * errors, and an element may differ by a multiple of the most that those moved it. One trial may
 * happen to leave an element in place, so trials are added as long as any element fails.
 */
final class ResultCheck {
  /** The most {@linkplain PlainEvaluation#work work} in one evaluation. */
  private static final double MOST_WORK = 2.5e9;

  private static final int MOST_TRIALS = 8;
  private static final double MARGIN = 16;

  /** A result that differs by more than this share of its largest element is not called right. */
  private static final double COARSEST = 0.01;

  private final PlainEvaluation evaluation;
  private final List<Result> results = new ArrayList<>();

  private record Result(String name, Step step, Elements found) {
    /** As Python would index it. */
    String place(long index) {
      Shape shape = step.shape();
      return switch (shape.dimensions()) {
        case 0 -> name;
        case 1 -> name + "[" + index + "]";
        default -> "%s[%d, %d]".formatted(name, index / shape.columns(), index % shape.columns());
      };
    }

    String show(Complex z) {
      return step.type().isComplex() ? "(" + z.re() + ", " + z.im() + ")" : "" + z.re();
    }
  }

  ResultCheck(List<Step> steps, SequencedMap<String, Step> named, List<MemorySegment> found) {
    evaluation = new PlainEvaluation(steps, named.values());
    named.forEach(
        (name, step) ->
            results.add(
                new Result(name, step, new Elements(found.get(results.size()), step.type()))));
  }

  Finding verify(LongPredicate heapHasRoom) {
    double kept = results.stream().mapToDouble(r -> 2 * PlainEvaluation.doubles(r.step)).sum();
    if (evaluation.work() > MOST_WORK) {
      return unchecked("a plain evaluation would take more than seconds");
    } else if (!heapHasRoom.test((long) (evaluation.space() + kept))) {
      return unchecked("a plain evaluation would not fit in the heap");
    }
    Map<Step, PlainArray> plain = evaluation.run(null);
    List<Comparison> comparisons =
        results.stream().map(r -> new Comparison(r, valueOf(r, plain))).toList();
    SplittableRandom random = new SplittableRandom(0);
    Finding finding = gravest(comparisons);
    for (int trial = 0; trial < MOST_TRIALS && finding.kind() == Kind.WRONG; trial++) {
      Map<Step, PlainArray> disturbed = evaluation.run(random);
      comparisons.forEach(c -> c.widen(valueOf(c.result, disturbed)));
      finding = gravest(comparisons);
    }
    return finding;
  }

  private static PlainArray valueOf(Result result, Map<Step, PlainArray> values) {
    return Objects.requireNonNull(values.get(result.step));
  }

  private static Finding gravest(List<Comparison> comparisons) {
    return comparisons.stream()
        .map(Comparison::finding)
        .max(Comparator.comparing(Finding::kind))
        .orElseThrow();
  }

  private Finding unchecked(String why) {
    for (Result result : results) {
      long elements = result.step.shape().elements();
      for (long i = 0; i < elements; i++) {
        if (!Double.isFinite(result.found.re(i)) || !Double.isFinite(result.found.im(i))) {
          String value = result.show(result.found.get(i));
          return new Finding(Kind.UNCHECKED, why + ", and " + result.place(i) + " is " + value);
        }
      }
    }
    return new Finding(Kind.UNCHECKED, why);
  }

  private static double distance(Complex a, Complex b) {
    return Math.max(Math.abs(a.re() - b.re()), Math.abs(a.im() - b.im()));
  }

  private static double size(Complex z) {
    return Math.max(Math.abs(z.re()), Math.abs(z.im()));
  }

  /** One result beside its plain value. */
  private final class Comparison {
    final Result result;
    private final PlainArray plain;

    /** The most that a trial moved each element: infinite if it changed whether it is finite. */
    private final double[] moved;

    Comparison(Result result, PlainArray plain) {
      this.result = result;
      this.plain = plain;
      moved = new double[plain.re.length];
    }

    void widen(PlainArray trial) {
      for (int i = 0; i < moved.length; i++) {
        if (trial.get(i).isFinite() != plain.get(i).isFinite()) {
          moved[i] = Double.POSITIVE_INFINITY;
        } else if (plain.get(i).isFinite()) {
          moved[i] = Math.max(moved[i], distance(trial.get(i), plain.get(i)));
        }
      }
    }

    Finding finding() {
      Rounding rounding = new Rounding(result.step.type(), null);
      double largest = 0;
      double worst = 0;
      int worstAt = 0;
      int notFinite = 0;
      int firstNotFinite = 0;
      int overflowAt = -1;
      for (int i = 0; i < moved.length; i++) {
        Complex found = result.found.get(i);
        Complex expected = plain.get(i);
        double error = distance(found, expected);
        if (found.isFinite() && expected.isFinite()) {
          largest = Math.max(largest, size(expected));
          if (error > MARGIN * moved[i] + 4 * rounding.epsilon() * size(expected)) {
            return differs(Kind.WRONG, "the result is wrong: ", i);
          }
        } else if (!isAlike(found, expected)
            && !evaluation.wasNearOverflow()
            && Double.isFinite(moved[i])) {
          return differs(Kind.WRONG, "the result is wrong: ", i);
        } else if (found.isFinite()) {
          error = Double.POSITIVE_INFINITY;
        } else {
          overflowAt = overflowAt < 0 && expected.isFinite() ? i : overflowAt;
          firstNotFinite = notFinite++ == 0 ? i : firstNotFinite;
          error = 0;
        }
        if (error > worst) {
          worst = error;
          worstAt = i;
        }
      }
      if (overflowAt >= 0) {
        return differs(Kind.OVERFLOW, "a value on the way left its range: ", overflowAt);
      } else if (notFinite > 0) {
        return new Finding(
            Kind.NONFINITE,
            "%s is %s, and %d of the %d elements are infinite or NaN, as in the plain evaluation"
                .formatted(
                    result.place(firstNotFinite),
                    result.show(result.found.get(firstNotFinite)),
                    notFinite,
                    moved.length));
      } else if (worst > COARSEST * largest) {
        return differs(Kind.IMPRECISE, "rounding leaves too few digits to check: ", worstAt);
      }
      return new Finding(Kind.RIGHT, "the result agrees with a plain evaluation");
    }

    /** Libraries differ in which parts of a complex number they make infinite, and which NaN. */
    private boolean isAlike(Complex found, Complex expected) {
      return plain.isComplex()
          ? found.isFinite() == expected.isFinite()
          : Double.compare(found.re(), expected.re()) == 0;
    }

    private Finding differs(Kind kind, String lead, int index) {
      return new Finding(
          kind,
          "%s%s is %s, and %s in a plain evaluation"
              .formatted(
                  lead,
                  result.place(index),
                  result.show(result.found.get(index)),
                  result.show(plain.get(index))));
    }
  }
}
