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

  /** The doubles of a row of B, and of C, that the kernel takes at once. */
  private final int bStep;

  private final int cStep;
  private final int outStep;

  /**
   * What a kernel is made for.
   *
   * @param single whether it is on floats, with B in {@link PairedPanels} and else in {@link
   *     Panels}
   * @param aByDepth whether A is transposed in {@link Panels}, and else row-major
   * @param toFloats whether it writes to a {@code float[]}
   * @param height the most rows that it is called for
   * @param panel the doubles in a step of a panel of B
   * @param width how many of them count
   * @param even whether every depth is even, so that its loop can take two steps at a time
   */
  record Form(
      boolean single,
      boolean aByDepth,
      boolean toFloats,
      int height,
      int panel,
      int width,
      boolean even) {
    Form withWidth(int other) {
      return new Form(single, aByDepth, toFloats, height, panel, other, even);
    }
  }

  /** A stripe in vector code or in its scalar twin. */
  Stripe(Form form, boolean vector) {
    width = form.width;
    bStep = vector ? VectorMicroKernel.vectors(form) * LANES : 2;
    cStep = form.single ? bStep / 2 : bStep;
    outStep = form.toFloats ? 2 * cStep : cStep;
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
    float[] floats = new float[zeros.length];
    return () -> {
      Operands arrays = Operands.within(zeros, SAMPLE_DEPTH, Panels.WIDE);
      arrays.out = outStep > cStep ? floats : zeros;
      arrays.depth = SAMPLE_DEPTH;
      kernel.multiply(zeros, arrays, 0, size, 2 * size, 2 * size, Panels.STRIPE, 0);
    };
  }

  /** A kernel's name in the machine profile. */
  static String family(String kernel) {
    return kernel + "/" + VectorPath.CHOSEN.bits();
  }

  /** As {@link MicroKernel#multiply}. */
  void multiply(
      double[] memory, Operands arrays, int a, int b, int sum, int out, int height, int ahead) {
    for (int inB = 0, from = sum, to = out; inB < width; inB += bStep) {
      kernel.multiply(memory, arrays, a, b + inB, from, to, height, ahead);
      from += cStep;
      to += outStep;
    }
  }
}
