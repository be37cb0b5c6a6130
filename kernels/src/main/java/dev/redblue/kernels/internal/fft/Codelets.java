package dev.redblue.kernels.internal.fft;

import static dev.redblue.kernels.internal.layout.Copier.LANES;

import dev.redblue.kernels.internal.codegen.VectorCode;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** Generates the vector butterflies whose radix is a power of two, as straight-line code. */
final class Codelets {
  /** By the radix, plus one if twiddled. Workers ask in their loops, which must not allocate. */
  private static final AtomicReferenceArray<@Nullable Butterfly> MADE =
      new AtomicReferenceArray<>(10);

  private final VectorCode v;

  /** A vector of complex numbers, as the locals of its parts. */
  private record Complex(int re, int im) {}

  private Codelets(VectorCode v) {
    this.v = v;
  }

  /** The butterfly of a radix. That of a first stage has no twiddle factors. */
  static Butterfly of(int radix, boolean twiddled) {
    int index = radix + (twiddled ? 1 : 0);
    Butterfly made = MADE.get(index);
    return made != null ? made : generate(index, radix, twiddled);
  }

  private static synchronized Butterfly generate(int index, int radix, boolean twiddled) {
    Butterfly made = MADE.get(index);
    if (made == null) {
      made =
          VectorCode.implement(
              Butterfly.class, "Butterfly", false, v -> new Codelets(v).write(radix, twiddled));
      MADE.set(index, made);
    }
    return made;
  }

  private void write(int radix, boolean twiddled) {
    int[] rows = new int[radix];
    Arrays.setAll(rows, i -> v.integer(v.index(0, v.argument(1), 1, v.argument(3), i)));
    Complex[] factors = new Complex[radix];
    for (int i = 1; twiddled && i < radix; i++) {
      factors[i] =
          new Complex(
              v.broadcast(v.argument(4), v.index(2 * i - 2, v.argument(5), 1)),
              v.broadcast(v.argument(4), v.index(2 * i - 1, v.argument(5), 1)));
    }
    v.loop(
        v.argument(2),
        2 * LANES,
        cell -> {
          Complex[] x = new Complex[radix];
          for (int i = 0; i < radix; i++) {
            x[i] =
                new Complex(
                    v.load(v.index(0, rows[i], 1, cell, 1)),
                    v.load(v.index(LANES, rows[i], 1, cell, 1)));
            x[i] = twiddled && i > 0 ? times(x[i], factors[i]) : x[i];
          }
          Complex[] y = transform(x, 0, 1);
          for (int i = 0; i < radix; i++) {
            v.store(y[i].re, v.index(0, rows[i], 1, cell, 1));
            v.store(y[i].im, v.index(LANES, rows[i], 1, cell, 1));
          }
        });
    v.code().return_();
  }

  private Complex times(Complex a, Complex b) {
    return new Complex(
        v.call("sub", v.call("mul", a.re, b.re), v.call("mul", a.im, b.im)),
        v.multiplyAdd(a.re, b.im, v.call("mul", a.im, b.re)));
  }

  /** The transform of every so many numbers from a first one, by halving. */
  private Complex[] transform(Complex[] x, int first, int step) {
    int length = x.length / step;
    if (length == 1) {
      return new Complex[] {x[first]};
    }
    Complex[] even = transform(x, first, 2 * step);
    Complex[] odd = transform(x, first + step, 2 * step);
    Complex[] y = new Complex[length];
    for (int k = 0; k < length / 2; k++) {
      Complex e = even[k];
      Complex o = odd[k];
      if (k == 0) {
        y[k] = new Complex(v.call("add", e.re, o.re), v.call("add", e.im, o.im));
        y[k + length / 2] = new Complex(v.call("sub", e.re, o.re), v.call("sub", e.im, o.im));
      } else if (4 * k == length) {
        y[k] = new Complex(v.call("add", e.re, o.im), v.call("sub", e.im, o.re));
        y[k + length / 2] = new Complex(v.call("sub", e.re, o.im), v.call("add", e.im, o.re));
      } else {
        // An odd eighth of a turn has parts of one size.
        int sum = v.call("add", o.re, o.im);
        int difference = v.call("sub", o.im, o.re);
        int plus = v.constant(Math.sqrt(0.5));
        int minus = v.constant(-Math.sqrt(0.5));
        boolean firstEighth = 8 * k == length;
        int re = firstEighth ? sum : difference;
        int im = firstEighth ? difference : sum;
        y[k] =
            new Complex(
                v.multiplyAdd(re, plus, e.re), v.multiplyAdd(im, firstEighth ? plus : minus, e.im));
        y[k + length / 2] =
            new Complex(
                v.multiplyAdd(re, minus, e.re),
                v.multiplyAdd(im, firstEighth ? minus : plus, e.im));
      }
    }
    return y;
  }
}
