package dev.redblue.kernels.internal.fft;

import static dev.redblue.kernels.internal.layout.Copier.LANES;

import dev.redblue.kernels.internal.codegen.VectorCode;
import dev.redblue.kernels.internal.fft.ComplexCode.Complex;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;

/** Generates the {@link Turn}, which transposes a square of vectors in registers. */
final class VectorTurn {
  /** Only for vectors that {@link Butterflies#SHUFFLES}. */
  static final Turn GENERATED = VectorCode.implement(Turn.class, "Turn", false, VectorTurn::write);

  private VectorTurn() {}

  private static void write(VectorCode v) {
    CodeBuilder code = v.code();
    ComplexCode complex = new ComplexCode(v);
    int row = v.argument(2);
    int first = v.integer(code::iconst_0);
    int cell = v.integer(code::iconst_0);
    v.prepareShuffles(false);
    Label top = code.newBoundLabel();
    int down = v.integer(() -> code.iload(cell).iconst_1().ishr().iload(row).imul());
    int[] re = new int[LANES];
    int[] im = new int[LANES];
    for (int i = 0; i < LANES; i++) {
      int at = v.integer(v.index(0, v.argument(1), 1, down, 1, first, 2, row, i));
      re[i] = v.load(v.index(0, at, 1));
      im[i] = v.load(v.index(LANES, at, 1));
    }
    re = transpose(v, re);
    im = transpose(v, im);
    Complex shared = load(v, v.argument(0), v.integer(v.index(0, v.argument(6), 1, cell, 1)));
    int band = v.integer(() -> code.iload(first).iload(v.argument(9)).imul());
    for (int i = 0; i < LANES; i++) {
      int entry = v.integer(v.index(0, v.argument(8), 1, band, 1, cell, 1, v.argument(9), i));
      Complex factor = complex.times(shared, load(v, v.argument(7), entry));
      Complex product = complex.times(new Complex(re[i], im[i]), factor);
      Runnable index = v.index(i, first, 1);
      int target =
          v.integer(
              () -> {
                code.aload(v.argument(5));
                index.run();
                code.iaload().iload(cell).iadd();
              });
      v.store(product.re(), v.index(0, target, 1));
      v.store(product.im(), v.index(LANES, target, 1));
    }
    code.iinc(cell, 2 * LANES);
    int ends = complex.wrap(cell, () -> code.iload(v.argument(4)));
    code.loadConstant(LANES).iload(ends).iand().iload(first).iadd().istore(first);
    code.iload(first).iload(v.argument(3)).if_icmplt(top).return_();
  }

  private static Complex load(VectorCode v, int array, int at) {
    return new Complex(v.load(array, v.index(0, at, 1)), v.load(array, v.index(LANES, at, 1)));
  }

  /** Parting even and odd lanes trades a bit of the row for one of the lane. */
  private static int[] transpose(VectorCode v, int[] square) {
    int[] rows = square;
    for (int bit = 1; bit < LANES; bit *= 2) {
      int[] next = new int[LANES];
      for (int i = 0; i < LANES / 2; i++) {
        next[i] = v.unzip(rows[2 * i], rows[2 * i + 1], 0);
        next[i + LANES / 2] = v.unzip(rows[2 * i], rows[2 * i + 1], 1);
      }
      rows = next;
    }
    return rows;
  }
}
