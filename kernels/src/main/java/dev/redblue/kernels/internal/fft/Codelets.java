package dev.redblue.kernels.internal.fft;

import static dev.redblue.kernels.internal.layout.Copier.LANES;

import dev.redblue.kernels.internal.codegen.VectorCode;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** Generates the vector butterflies of the small radices, as straight-line code. */
final class Codelets {
  static final int LARGEST = 8;

  /** The doubles of a row that go together. Two narrow cells share their addresses. */
  private static final int STEP = Math.min(Butterflies.WIDEST_CELL, 4 * LANES);

  /**
   * By twice the radix, plus one if twiddled. Workers ask in their loops, which must not allocate.
   */
  private static final AtomicReferenceArray<@Nullable Butterfly> MADE =
      new AtomicReferenceArray<>(2 * LARGEST + 2);

  private final VectorCode v;

  /** A vector of complex numbers, as the locals of its parts. */
  private record Complex(int re, int im) {}

  private Codelets(VectorCode v) {
    this.v = v;
  }

  /** The butterfly of a radix. That of a first stage has no twiddle factors. */
  static Butterfly of(int radix, boolean twiddled) {
    int index = 2 * radix + (twiddled ? 1 : 0);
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

  /**
   * One loop takes every cell. A loop over a row's few cells would spend as long on getting ready
   * as on them, and its factors would not fit in the registers.
   */
  private void write(int radix, boolean twiddled) {
    CodeBuilder code = v.code();
    int at = v.argument(1);
    int column = v.integer(code::iconst_0);
    int twiddle = v.integer(code::iconst_0);
    Label top = code.newBoundLabel();
    int[] rows = new int[radix];
    Arrays.setAll(rows, i -> v.integer(v.index(0, at, 1, v.argument(4), i)));
    for (int cell = 0; cell < STEP; cell += 2 * LANES) {
      butterfly(rows, cell, twiddled, twiddle);
    }
    code.iinc(at, STEP).iinc(column, STEP);
    int ends = wrap(column, () -> code.iload(v.argument(3)));
    if (twiddled) {
      code.iload(ends).loadConstant(2 * (radix - 1)).iand().iload(twiddle).iadd().istore(twiddle);
      ends = wrap(twiddle, () -> code.aload(v.argument(5)).arraylength());
    }
    code.iload(v.argument(4)).loadConstant(radix - 1).imul().iload(ends).iand();
    code.iload(at).iadd().istore(at);
    code.iload(at).iload(v.argument(2)).if_icmplt(top).return_();
  }

  private void butterfly(int[] rows, int cell, boolean twiddled, int twiddle) {
    Complex[] x = new Complex[rows.length];
    for (int i = 0; i < x.length; i++) {
      x[i] =
          new Complex(v.load(v.index(cell, rows[i], 1)), v.load(v.index(cell + LANES, rows[i], 1)));
      if (twiddled && i > 0) {
        int re = v.broadcast(v.argument(5), v.index(2 * i - 2, twiddle, 1));
        int im = v.broadcast(v.argument(5), v.index(2 * i - 1, twiddle, 1));
        x[i] = times(x[i], new Complex(re, im));
      }
    }
    Complex[] y = x.length % 2 == 0 ? transform(x, 0, 1) : transformOdd(x);
    for (int i = 0; i < y.length; i++) {
      v.store(y[i].re, v.index(cell, rows[i], 1));
      v.store(y[i].im, v.index(cell + LANES, rows[i], 1));
    }
  }

  /**
   * Puts a counter that has reached its end back to 0, and returns a local of all ones if it did. A
   * branch would be compiled for the first shape alone.
   */
  private int wrap(int counter, Runnable end) {
    CodeBuilder code = v.code();
    code.iload(counter);
    end.run();
    int below = v.integer(() -> code.isub().loadConstant(Integer.SIZE - 1).ishr());
    code.iload(counter).iload(below).iand().istore(counter);
    return v.integer(() -> code.iload(below).iconst_m1().ixor());
  }

  /** Outputs k and radix - k share their cosine terms, and their sine terms but for the sign. */
  private Complex[] transformOdd(Complex[] x) {
    int radix = x.length;
    Complex[] sums = new Complex[radix / 2 + 1];
    Complex[] differences = new Complex[sums.length];
    Complex[] y = new Complex[radix];
    y[0] = x[0];
    for (int j = 1; j < sums.length; j++) {
      sums[j] = each("add", x[j], x[radix - j]);
      differences[j] = each("sub", x[j], x[radix - j]);
      y[0] = each("add", y[0], sums[j]);
    }
    Roots roots = new Roots(radix);
    double[] root = new double[2];
    for (int k = 1; k < sums.length; k++) {
      Complex even = x[0];
      Complex odd = x[0];
      for (int j = 1; j < sums.length; j++) {
        roots.write((long) j * k % radix, root, 0, 1);
        even = multiplyAdd(sums[j], v.constant(root[0]), even);
        int sin = v.constant(root[1]);
        odd =
            j == 1
                ? each("mul", differences[j], new Complex(sin, sin))
                : multiplyAdd(differences[j], sin, odd);
      }
      y[k] = new Complex(v.call("sub", even.re, odd.im), v.call("add", even.im, odd.re));
      y[radix - k] = new Complex(v.call("add", even.re, odd.im), v.call("sub", even.im, odd.re));
    }
    return y;
  }

  private Complex each(String method, Complex a, Complex b) {
    return new Complex(v.call(method, a.re, b.re), v.call(method, a.im, b.im));
  }

  private Complex multiplyAdd(Complex a, int real, Complex sum) {
    return new Complex(v.multiplyAdd(a.re, real, sum.re), v.multiplyAdd(a.im, real, sum.im));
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
