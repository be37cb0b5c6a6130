package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.layout.Copier.LANES;
import static dev.redblue.kernels.internal.layout.Panels.STRIPE;
import static java.lang.constant.ConstantDescs.CD_Double;
import static java.lang.constant.ConstantDescs.CD_double;
import static java.lang.constant.ConstantDescs.CD_long;

import dev.redblue.kernels.internal.Vectors;
import dev.redblue.kernels.internal.codegen.VectorCode;
import dev.redblue.kernels.internal.layout.PairedPanels;
import dev.redblue.kernels.internal.layout.Panels;
import dev.redblue.kernels.support.VectorPath;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.constant.MethodTypeDesc;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Takes a {@link MicroKernel} across six rows of one panel. */
final class Stripe {
  private static final Map<Form, Stripe> MADE = new ConcurrentHashMap<>();

  private final MicroKernel kernel;
  private final int panel;

  /** The doubles of a row of B, and of C, that the kernel takes at once. */
  private final int bStep;

  private final int cStep;

  /**
   * What a kernel is made for.
   *
   * @param single whether it is on floats, with B in {@link PairedPanels} and else in {@link
   *     Panels}
   * @param aByDepth whether A is transposed in {@link Panels}, and else row-major
   * @param adds whether it adds to C, and else overwrites it
   */
  record Form(boolean single, boolean aByDepth, boolean adds) {
    /** The doubles in a step of a panel of B. */
    int panel() {
      return single ? PairedPanels.WIDTH : Panels.WIDTH;
    }
  }

  /** A stripe in vector code or in its scalar twin. */
  Stripe(Form form, boolean vector) {
    panel = form.panel();
    // A whole panel takes 32 registers, which x86 has only with AVX-512.
    // Two vectors of 512 bits would not divide a panel of doubles.
    boolean wide =
        vector && (LANES == 8 || (VectorPath.CHOSEN.fused() && !Vectors.isX86Below(512)));
    int vectors = wide ? panel / 8 : 2;
    bStep = vector ? vectors * LANES : 2;
    cStep = form.single ? bStep / 2 : bStep;
    kernel =
        vector
            ? VectorCode.implement(
                MicroKernel.class, "MicroKernel", form.single, v -> write(v, form, vectors))
            : new ScalarMicroKernel(form);
  }

  /** The stripe of this process. */
  static Stripe of(Form form) {
    return MADE.computeIfAbsent(form, _ -> new Stripe(form, VectorPath.CHOSEN.isVector()));
  }

  /** A kernel's name in the machine profile. */
  static String family(String kernel) {
    return kernel + "/" + VectorPath.CHOSEN.bits();
  }

  void multiply(
      double[] memory,
      int a,
      int aStride,
      int b,
      int c,
      int cStride,
      int depth,
      int ahead,
      int aheadStep) {
    for (int inB = 0, inC = 0; inB < panel; inB += bStep, inC += cStep) {
      kernel.multiply(memory, a, aStride, b + inB, c + inC, cStride, depth, ahead, aheadStep);
    }
  }

  private static void write(VectorCode v, Form form, int vectors) {
    CodeBuilder code = v.code();
    int[][] sums = new int[STRIPE][vectors];
    int[] rowsOfA = new int[STRIPE];
    for (int row = 0; row < STRIPE; row++) {
      rowsOfA[row] = v.integer(v.index(0, v.argument(1), 1, v.argument(2), row));
      for (int i = 0; i < vectors; i++) {
        sums[row][i] = v.zero();
      }
    }
    int ahead = v.argument(7);
    int touched = code.allocateLocal(TypeKind.LONG);
    code.lconst_0().lstore(touched);
    v.loop(
        v.argument(6),
        1,
        step -> {
          code.aload(v.argument(0)).iload(ahead).daload();
          code.invokestatic(
              CD_Double, "doubleToRawLongBits", MethodTypeDesc.of(CD_long, CD_double));
          code.lload(touched).lxor().lstore(touched);
          code.iload(ahead).iload(v.argument(8)).iadd().istore(ahead);
          int[] b = new int[vectors];
          for (int i = 0; i < vectors; i++) {
            b[i] = v.load(v.index(i * LANES, v.argument(3), 1, step, form.panel()));
          }
          for (int row = 0; row < STRIPE; row++) {
            int a =
                v.broadcast(
                    form.aByDepth
                        ? v.index(row, v.argument(1), 1, step, Panels.WIDTH)
                        : v.index(0, rowsOfA[row], 1, step, 1));
            for (int i = 0; i < vectors; i++) {
              v.assign(sums[row][i], v.multiplyAdd(a, b[i], sums[row][i]));
            }
            if (vectors == 2) {
              // Otherwise the JIT loads every broadcast early, and runs out of 16 registers.
              v.fence();
            }
          }
        });
    for (int row = 0; row < STRIPE; row++) {
      for (int i = 0; i < (form.single ? vectors / 2 : vectors); i++) {
        int sum =
            form.single
                ? v.call("add", sums[row][2 * i], v.swapPairs(sums[row][2 * i + 1]))
                : sums[row][i];
        Runnable place = v.index(i * LANES, v.argument(4), 1, v.argument(5), row);
        v.store(form.adds ? v.call("add", sum, v.load(place)) : sum, place);
      }
    }
    code.lload(touched).lreturn();
  }
}
