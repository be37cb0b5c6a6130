package dev.redblue.kernels.internal.term;

import dev.redblue.array.ElementType;
import dev.redblue.kernels.internal.elementwise.Function.BuiltIn;
import dev.redblue.kernels.internal.fft.AxisTransform;
import dev.redblue.kernels.internal.fft.Chirp;
import dev.redblue.kernels.internal.fft.GridTransform;
import java.util.stream.IntStream;

/** Discrete Fourier transforms as terms, with NumPy's signs and scaling. */
public record Transforms(Terms terms) {
  /** The complex transform of all lines along an axis. */
  public Term complex(Term x, int axis, boolean inverse) {
    int length = x.extent(axis);
    AxisTransform transform = new AxisTransform(length, x.extent(1 - axis), axis, false, inverse);
    if (length == 1) {
      return terms.cast(x, x.type.complex());
    }
    return transform.isDirect()
        ? terms.apply(transform, x.type.complex(), x.rows, x.columns, x)
        : terms.cast(bluestein(x, axis, inverse), x.type.complex());
  }

  /** A transform of any length as a convolution of a convenient one. */
  private Term bluestein(Term x, int axis, boolean inverse) {
    int length = x.extent(axis);
    Chirp.requireHeap(length);
    Lazy<Chirp> chirp = new Lazy<>(() -> Chirp.of(length, inverse));
    long scratch = Chirp.scratchBytes(length);
    Term factors =
        terms.along(
            terms.table(ElementType.COMPLEX128, length, scratch, () -> chirp.get().factors()),
            axis);
    Term filter =
        terms.along(
            terms.table(
                ElementType.COMPLEX128, Chirp.padded(length), scratch, () -> chirp.get().filter()),
            axis);
    Term padded = terms.resize(times(x, factors), axis, Chirp.padded(length));
    Term convolved = complex(times(complex(padded, axis, false), filter), axis, true);
    return times(terms.resize(convolved, axis, length), factors);
  }

  /** The complex transform along both axes. */
  public Term complexGrid(Term x, boolean inverse) {
    return x.rows == 1 || x.columns == 1
        ? complex(x, x.rows == 1 ? 1 : 0, inverse)
        : terms.apply(
            new GridTransform(x.rows, x.columns, inverse), x.type.complex(), x.rows, x.columns, x);
  }

  /** The frequencies up to half the length, of real lines along an axis. */
  public Term real(Term x, int axis) {
    int length = x.extent(axis);
    int half = length / 2 + 1;
    AxisTransform transform = new AxisTransform(length, x.extent(1 - axis), axis, true, false);
    return length > 1 && transform.isDirect()
        ? withExtent(transform, x, x.type.complex(), half)
        : terms.resize(complex(x, axis, false), axis, half);
  }

  /** The real lines of a length that have those frequencies. */
  public Term realInverse(Term spectrum, int axis, int length) {
    int half = length / 2 + 1;
    Term x = terms.resize(spectrum, axis, half);
    AxisTransform transform = new AxisTransform(length, x.extent(1 - axis), axis, true, true);
    if (length > 1 && transform.isDirect()) {
      return withExtent(transform, x, x.type.real(), length);
    }
    // Each frequency but the ends stands for its mirror image too.
    Term weights =
        terms.table(
            ElementType.FLOAT64,
            half,
            0,
            () ->
                IntStream.range(0, half)
                    .mapToDouble(k -> k == 0 || 2 * k == length ? 1 : 2)
                    .toArray());
    Term weighted = times(x, terms.along(weights, axis));
    return terms.cast(complex(terms.resize(weighted, axis, length), axis, true), x.type.real());
  }

  private Term withExtent(AxisTransform transform, Term x, ElementType type, int extent) {
    boolean down = transform.axis() == 0;
    return terms.apply(transform, type, down ? extent : x.rows, down ? x.columns : extent, x);
  }

  private Term times(Term a, Term b) {
    return terms.elementwise(BuiltIn.MULTIPLY, a, b);
  }
}
