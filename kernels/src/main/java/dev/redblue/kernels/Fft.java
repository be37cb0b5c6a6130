package dev.redblue.kernels;

import dev.redblue.kernels.internal.OneCall;
import dev.redblue.kernels.internal.fft.FftWorkload;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.scheduler.InputException;

/**
 * The discrete Fourier transform of any length, on arrays in which each real part is followed by
 * its imaginary part. As in NumPy, the forward transform has a negative exponent and the inverse
 * divides by the number of elements. A grid is row-major, and one row is a transform in one
 * dimension. A size below 1 or an array of the wrong length is refused with an {@link
 * InputException}.
 */
public final class Fft extends PlannedWorkload {
  private Fft(RedBlue runtime, PlanOptions options, FftWorkload workload) {
    super(runtime, options, workload);
  }

  /** Returns the spectrum of a signal. */
  public static double[] forward(double[] signal) {
    return forward(signal, 1, numbersIn(signal));
  }

  /** Returns the spectrum of a grid, along both axes. */
  public static double[] forward(double[] grid, int rows, int columns) {
    return OneCall.SHARED.run(new FftWorkload(rows, columns, false), grid);
  }

  /** Returns the signal that has a spectrum. */
  public static double[] inverse(double[] spectrum) {
    return inverse(spectrum, 1, numbersIn(spectrum));
  }

  /** Returns the grid that has a spectrum. */
  public static double[] inverse(double[] spectrum, int rows, int columns) {
    return OneCall.SHARED.run(new FftWorkload(rows, columns, true), spectrum);
  }

  /** Plans forward transforms of one shape. */
  public static Fft plan(RedBlue runtime, int rows, int columns) {
    return plan(runtime, rows, columns, PlanOptions.defaults());
  }

  /** The same, with options. A scheduler among them takes the place of the transform's own. */
  public static Fft plan(RedBlue runtime, int rows, int columns, PlanOptions options) {
    return new Fft(runtime, options, new FftWorkload(rows, columns, false));
  }

  /** Plans inverse transforms of one shape. */
  public static Fft planInverse(RedBlue runtime, int rows, int columns) {
    return planInverse(runtime, rows, columns, PlanOptions.defaults());
  }

  /** The same, with options. */
  public static Fft planInverse(RedBlue runtime, int rows, int columns, PlanOptions options) {
    return new Fft(runtime, options, new FftWorkload(rows, columns, true));
  }

  /** Writes the transform of the input into the result, which must be another array. */
  public Measurement run(double[] input, double[] result) {
    return runInto(result, input);
  }

  private static int numbersIn(double[] interleaved) {
    if (interleaved.length % 2 != 0) {
      throw new InputException(
          "an FFT takes pairs of a real and an imaginary part, but the array has %d elements"
              .formatted(interleaved.length));
    }
    return interleaved.length / 2;
  }
}
