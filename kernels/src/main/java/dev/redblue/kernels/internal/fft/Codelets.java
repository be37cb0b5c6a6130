package dev.redblue.kernels.internal.fft;

import static dev.redblue.kernels.internal.layout.Copier.LANES;

import dev.redblue.kernels.internal.codegen.VectorCode;
import dev.redblue.kernels.internal.fft.ComplexCode.Complex;
import dev.redblue.kernels.internal.fft.Rows.Arrangement;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** Generates the vector butterflies of the small radices. Radix 1 is a plain copy. */
final class Codelets {
  static final int LARGEST = 8;

  /** The doubles of a row that go together. Two narrow cells share their addresses. */
  private static final int STEP = Math.min(Butterflies.WIDEST_CELL, 4 * LANES);

  private static final int ROLES = Role.values().length;
  private static final int ARRANGEMENTS = Arrangement.values().length;

  /** Workers ask in their loops, which must not allocate. */
  private static final AtomicReferenceArray<@Nullable Butterfly> MADE =
      new AtomicReferenceArray<>(2 * (LARGEST + 1) * ROLES * ARRANGEMENTS);

  private static final int AT = 1;
  private static final int TO = 2;
  private static final int ROW = 3;
  private static final int USED = 4;
  private static final int SPAN = 5;
  private static final int TWIDDLES = 6;
  private static final int OUTSIDE = 7;
  private static final int INDEX = 8;

  private final VectorCode v;
  private final ComplexCode complex;
  private final boolean twiddled;
  private final Role role;
  private final Arrangement arrangement;
  private final int[] rows;
  private final int[] outerRows;

  /** What a butterfly does with the {@link Rows} outside its block. */
  enum Role {
    IN_PLACE,
    READS,
    READS_SCALED,
    WRITES
  }

  private Codelets(VectorCode v, int radix, boolean twiddled, Role role, Arrangement arrangement) {
    this.v = v;
    complex = new ComplexCode(v);
    this.twiddled = twiddled;
    this.role = role;
    this.arrangement = arrangement;
    rows = new int[radix];
    outerRows = new int[radix];
  }

  /** The butterfly of a stage. */
  static Butterfly of(Stage stage, Role role, Arrangement arrangement) {
    int kind = 2 * stage.radix() + (stage.span() > 1 ? 1 : 0);
    int index = (kind * ROLES + role.ordinal()) * ARRANGEMENTS + arrangement.ordinal();
    Butterfly made = MADE.get(index);
    return made != null ? made : generate(index, stage, role, arrangement);
  }

  private static synchronized Butterfly generate(
      int index, Stage stage, Role role, Arrangement arrangement) {
    Butterfly made = MADE.get(index);
    if (made == null) {
      made =
          VectorCode.implement(
              Butterfly.class,
              "Butterfly",
              false,
              v -> new Codelets(v, stage.radix(), stage.span() > 1, role, arrangement).write());
      MADE.set(index, made);
    }
    return made;
  }

  private Runnable outside(String field, Class<?> kind) {
    return v.field(v.argument(OUTSIDE), Rows.class, field, kind);
  }

  /**
   * One loop takes every cell. A loop over a row's few cells would spend as long on getting ready
   * as on them, and its factors would not fit in the registers.
   */
  private void write() {
    CodeBuilder code = v.code();
    int radix = rows.length;
    int at = v.argument(AT);
    int index = v.argument(INDEX);
    int gap = v.integer(() -> code.iload(v.argument(SPAN)).iload(v.argument(ROW)).imul());
    int skipped = v.integer(v.index(0, v.argument(ROW), 1, v.argument(USED), -1));
    int column = v.integer(code::iconst_0);
    int twiddle = v.integer(code::iconst_0);
    int array = role == Role.IN_PLACE ? 0 : v.array(outside("array", double[].class), false);
    if (arrangement == Arrangement.INTERLEAVED) {
      v.prepareShuffles(role == Role.WRITES);
    }
    Label top = code.newBoundLabel();
    Arrays.setAll(rows, i -> v.integer(v.index(0, at, 1, gap, i)));
    if (role != Role.IN_PLACE) {
      Arrays.setAll(outerRows, i -> v.integer(() -> outerRow(i, column)));
    }
    for (int cell = 0; cell < STEP; cell += 2 * LANES) {
      butterfly(array, cell, twiddle);
    }
    code.iinc(at, STEP).iinc(column, STEP);
    int ends = complex.wrap(column, () -> code.iload(v.argument(USED)));
    code.iload(skipped).iload(ends).iand().iload(at).iadd().istore(at);
    code.loadConstant(twiddled ? 1 : radix).iload(ends).iand().iload(index).iadd().istore(index);
    if (twiddled) {
      code.iload(ends).loadConstant(2 * (radix - 1)).iand().iload(twiddle).iadd().istore(twiddle);
      ends = complex.wrap(twiddle, () -> code.aload(v.argument(TWIDDLES)).arraylength());
    }
    code.iload(gap).loadConstant(radix - 1).imul().iload(ends).iand();
    code.iload(at).iadd().istore(at);
    code.iload(at).iload(v.argument(TO)).if_icmplt(top).return_();
  }

  private void outerRow(int part, int column) {
    outside("starts", int[].class).run();
    (twiddled
            ? v.index(0, v.argument(INDEX), 1, v.argument(SPAN), part)
            : v.index(part, v.argument(INDEX), 1))
        .run();
    v.code().iaload().iload(column);
    if (arrangement == Arrangement.ZIPPED) {
      v.code().iconst_1().ishr();
    }
    v.code().iadd();
  }

  /** Where the first or the second vector of a cell lies outside. */
  private Runnable outerIndex(int part, int cell, int half) {
    if (arrangement != Arrangement.ZIPPED) {
      return v.index(cell + half * LANES, outerRows[part], 1);
    }
    return v.index(cell / 2, outerRows[part], 1, v.integer(outside("imaginary", int.class)), half);
  }

  private void butterfly(int array, int cell, int twiddle) {
    Complex[] x = new Complex[rows.length];
    for (int i = 0; i < x.length; i++) {
      x[i] = load(array, i, cell);
      if (twiddled && i > 0) {
        int re = v.broadcast(v.argument(TWIDDLES), v.index(2 * i - 2, twiddle, 1));
        int im = v.broadcast(v.argument(TWIDDLES), v.index(2 * i - 1, twiddle, 1));
        x[i] = complex.times(x[i], new Complex(re, im));
      }
    }
    Complex[] y = complex.transform(x);
    for (int i = 0; i < y.length; i++) {
      store(y[i], array, i, cell);
    }
  }

  private Complex load(int array, int part, int cell) {
    if (role == Role.IN_PLACE || role == Role.WRITES) {
      return new Complex(
          v.load(v.index(cell, rows[part], 1)), v.load(v.index(cell + LANES, rows[part], 1)));
    }
    int first = v.load(array, outerIndex(part, cell, 0));
    int second = v.load(array, outerIndex(part, cell, 1));
    Complex x =
        arrangement == Arrangement.INTERLEAVED
            ? new Complex(v.unzip(first, second, 0), v.unzip(first, second, 1))
            : new Complex(first, second);
    if (role == Role.READS) {
      return x;
    }
    int factor = v.spread(outside("factor", double.class));
    return complex.each("mul", x, new Complex(factor, factor));
  }

  private void store(Complex y, int array, int part, int cell) {
    for (int half = 0; half < 2; half++) {
      int own = half == 0 ? y.re() : y.im();
      if (role != Role.WRITES) {
        v.store(own, v.index(cell + half * LANES, rows[part], 1));
      } else {
        int vector = arrangement == Arrangement.INTERLEAVED ? v.zip(y.re(), y.im(), half) : own;
        v.store(vector, array, outerIndex(part, cell, half));
      }
    }
  }
}
