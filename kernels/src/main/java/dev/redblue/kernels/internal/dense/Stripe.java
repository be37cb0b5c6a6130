package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.layout.Copier.LANES;

import dev.redblue.kernels.internal.codegen.Precompilation;
import dev.redblue.kernels.internal.layout.PairedPanels;
import dev.redblue.kernels.internal.layout.Panels;
import dev.redblue.kernels.support.VectorPath;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Takes a {@link MicroKernel} across up to six rows of one panel. */
final class Stripe {
  private static final Map<Form, Stripe> MADE = new ConcurrentHashMap<>();
  private static final Map<Form, MicroKernel> GENERATED = new ConcurrentHashMap<>();

  private static final Map<MicroKernel, Precompilation> PRECOMPILED = new ConcurrentHashMap<>();

  private static final int SAMPLE_DEPTH = 48;

  private final MicroKernel kernel;
  private final int width;
  private final boolean aByDepth;

  /** The rows that the kernel takes at once. */
  private final int rowStep;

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
   * @param panel the doubles in a step of a panel of B
   * @param width how many of them count
   * @param even whether every depth is even, so that its loop can take two steps at a time
   */
  record Form(boolean single, boolean aByDepth, boolean adds, int panel, int width, boolean even) {
    Form withWidth(int other) {
      return new Form(single, aByDepth, adds, panel, other, even);
    }
  }

  /** A stripe in vector code or in its scalar twin. */
  Stripe(Form form, boolean vector) {
    width = form.width;
    bStep = vector ? VectorMicroKernel.vectors(form) * LANES : 2;
    rowStep = vector ? VectorMicroKernel.rows(bStep / LANES) : Panels.STRIPE;
    aByDepth = form.aByDepth;
    cStep = form.single ? bStep / 2 : bStep;
    kernel =
        vector
            ? GENERATED.computeIfAbsent(form.withWidth(bStep), VectorMicroKernel::generate)
            : new ScalarMicroKernel(form);
  }

  /** The stripe of this process. */
  static Stripe of(Form form) {
    return MADE.computeIfAbsent(form, _ -> new Stripe(form, VectorPath.CHOSEN.isVector()));
  }

  /** Starts to compile its vector code, unless that has begun, and returns what waits for it. */
  Runnable precompile() {
    if (kernel instanceof ScalarMicroKernel) {
      return () -> {};
    }
    return PRECOMPILED.computeIfAbsent(kernel, _ -> new Precompilation(sample()))::await;
  }

  private Runnable sample() {
    int size = SAMPLE_DEPTH * Panels.WIDE;
    double[] zeros = new double[3 * size];
    return () ->
        kernel.multiply(
            zeros, 0, SAMPLE_DEPTH, size, 2 * size, Panels.WIDE, rowStep, SAMPLE_DEPTH, 0);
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
      int height,
      int depth,
      int ahead) {
    for (int row = 0; row < height; row += rowStep) {
      int left = a + row * (aByDepth ? 1 : aStride);
      int rows = Math.min(rowStep, height - row);
      for (int inB = 0, sum = c + row * cStride; inB < width; inB += bStep, sum += cStep) {
        kernel.multiply(memory, left, aStride, b + inB, sum, cStride, rows, depth, ahead);
      }
    }
  }
}
