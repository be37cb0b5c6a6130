package dev.redblue.kernels.internal.fft;

import dev.redblue.kernels.internal.codegen.VectorCode;
import java.lang.classfile.CodeBuilder;

/** Writes the code of complex arithmetic, and of small transforms as straight lines. */
record ComplexCode(VectorCode v) {
  /** A vector of complex numbers, as the locals of its parts. */
  record Complex(int re, int im) {}

  /** The forward transform of up to {@link Codelets#LARGEST} numbers. */
  Complex[] transform(Complex[] x) {
    return x.length % 2 == 0 ? transform(x, 0, 1) : transformOdd(x);
  }

  /**
   * Puts a counter that has reached its end back to 0, and returns a local of all ones if it did. A
   * branch would be compiled for the first shape alone.
   */
  int wrap(int counter, Runnable end) {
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

  Complex each(String method, Complex a, Complex b) {
    return new Complex(v.call(method, a.re, b.re), v.call(method, a.im, b.im));
  }

  private Complex multiplyAdd(Complex a, int real, Complex sum) {
    return new Complex(v.multiplyAdd(a.re, real, sum.re), v.multiplyAdd(a.im, real, sum.im));
  }

  Complex times(Complex a, Complex b) {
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
