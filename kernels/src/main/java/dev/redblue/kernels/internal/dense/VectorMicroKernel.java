package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.layout.Copier.LANES;
import static java.lang.constant.ConstantDescs.CD_Double;
import static java.lang.constant.ConstantDescs.CD_double;
import static java.lang.constant.ConstantDescs.CD_long;

import dev.redblue.kernels.internal.Vectors;
import dev.redblue.kernels.internal.codegen.VectorCode;
import dev.redblue.kernels.internal.layout.Panels;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.constant.MethodTypeDesc;
import java.util.Arrays;

/**
 * Generates a {@link MicroKernel} in vector code. It always computes all of its rows: those past
 * the height take the last row's place, and are stored before it.
 */
final class VectorMicroKernel {
  /** A subnormal number of no meaning. To meet it costs no more than compiling again. */
  private static final long RARE_BITS = 0x5EED_B10EL;

  /** Without AVX-512, x86 has 16 vector registers rather than 32. */
  private static final boolean FEW_REGISTERS = Vectors.isX86Below(512);

  private static final int ARRAYS = 1;
  private static final int A = 2;
  private static final int B = 3;
  private static final int SUM = 4;
  private static final int OUT = 5;
  private static final int HEIGHT = 6;
  private static final int AHEAD = 7;

  private final VectorCode v;
  private final Stripe.Form form;
  private final int vectors;
  private final int rows;
  private final int[][] sums;
  private final int[] rowsOfA;
  private final int touched;
  private final int ahead;
  private final int arrayOfA;
  private int parts;

  private VectorMicroKernel(VectorCode v, Stripe.Form form) {
    this.v = v;
    this.form = form;
    vectors = form.width() / LANES;
    rows = form.height();
    arrayOfA = v.array(field("a", double[].class), false);
    rowsOfA = new int[rows];
    sums = new int[rows][vectors];
    ahead = v.code().allocateLocal(TypeKind.LONG);
    touched = v.code().allocateLocal(TypeKind.LONG);
  }

  /** The vectors of a row of B that a kernel takes at once. Those of floats come in pairs. */
  static int vectors(Stripe.Form form) {
    int all = form.width() / LANES;
    if (!FEW_REGISTERS && all % 4 == 0) {
      return 4;
    }
    return !FEW_REGISTERS && all % 3 == 0 && !form.single() ? 3 : all % 2 == 0 ? 2 : 1;
  }

  static MicroKernel generate(Stripe.Form form) {
    return VectorCode.implement(
        MicroKernel.class,
        "MicroKernel",
        form.single(),
        v -> new VectorMicroKernel(v, form).write());
  }

  private void write() {
    for (int row = 0; row < rows; row++) {
      rowsOfA[row] = start(A, "aStride", row);
      for (int i = 0; i < vectors; i++) {
        sums[row][i] = v.zero();
      }
    }
    v.code().lconst_0().lstore(touched);
    v.loop(
        v.integer(field("depth", int.class)),
        form.even() ? 2 : 1,
        step -> {
          readAhead(step);
          multiply(step, 0);
          part();
          if (form.even()) {
            multiply(step, 1);
            if (FEW_REGISTERS) {
              part();
            }
          }
        },
        Arrays.stream(sums).flatMapToInt(Arrays::stream).toArray());
    store();
    v.code().lload(touched).lreturn();
  }

  private Runnable field(String name, Class<?> kind) {
    return v.field(v.argument(ARRAYS), Operands.class, name, kind);
  }

  /** Where the row of some sums starts. */
  private int start(int first, String stride, int row) {
    return v.integer(
        () -> {
          v.min(v.index(-1, v.argument(HEIGHT), 1), row);
          field(stride, int.class).run();
          v.code().imul().iload(v.argument(first)).iadd();
        });
  }

  private void readAhead(int step) {
    CodeBuilder code = v.code();
    code.aload(arrayOfA);
    v.index(0, v.argument(AHEAD), 1, step, 1).run();
    code.daload();
    code.invokestatic(CD_Double, "doubleToRawLongBits", MethodTypeDesc.of(CD_long, CD_double));
    code.lstore(ahead);
  }

  /**
   * Branches on what was read ahead, which keeps the JIT from dropping that read. It also parts the
   * code before from that after, which the JIT would otherwise mingle until it ran out of
   * registers.
   */
  private void part() {
    CodeBuilder code = v.code();
    Label usual = code.newLabel();
    code.lload(ahead).loadConstant(RARE_BITS + 2L * parts++).lcmp().ifne(usual);
    code.lconst_1().lstore(touched).labelBinding(usual).nop();
    v.fence();
  }

  /** Takes the step of the depth that lies so many after the one in a local. */
  private void multiply(int step, int later) {
    int[] b = new int[vectors];
    for (int i = 0; i < vectors; i++) {
      int offset = later * form.panel() + i * LANES;
      b[i] = v.load(v.index(offset, v.argument(B), 1, step, form.panel()));
    }
    for (int row = 0; row < rows; row++) {
      if (FEW_REGISTERS && row > 0 && row % 2 == 0) {
        part();
      }
      int a = v.broadcast(arrayOfA, elementOfA(row, step, later));
      for (int i = 0; i < vectors; i++) {
        v.assign(sums[row][i], v.multiplyAdd(a, b[i], sums[row][i]));
      }
    }
  }

  private Runnable elementOfA(int row, int step, int later) {
    if (form.aByDepth()) {
      return v.index(later * Panels.WIDTH + row, v.argument(A), 1, step, Panels.WIDTH);
    }
    return v.index(later, rowsOfA[row], 1, step, 1);
  }

  private void store() {
    int stored = form.single() ? vectors / 2 : vectors;
    int before = v.array(field("sums", double[].class), false);
    for (int row = 0; row < rows; row++) {
      int start = start(SUM, "sumStride", row);
      for (int i = 0; i < stored; i++) {
        int sum =
            form.single()
                ? v.call("add", sums[row][2 * i], v.swapPairs(sums[row][2 * i + 1]))
                : sums[row][i];
        sums[row][i] = v.call("add", sum, v.load(before, v.index(i * LANES, start, 1)));
      }
    }
    int out = v.array(field("out", Object.class), form.toFloats());
    for (int row = rows - 1; row >= 0; row--) {
      int start = start(OUT, "outStride", row);
      for (int i = 0; i < stored; i++) {
        v.store(sums[row][i], out, v.index(i * LANES * v.unit(out), start, 1));
      }
    }
  }
}
