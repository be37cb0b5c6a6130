package dev.redblue.kernels.internal.layout;

/**
 * Floats inside a {@code double[]}, two to a double. An index counts floats from the array's start.
 */
public final class Floats {
  private Floats() {}

  /** The float at an index. */
  public static float get(double[] memory, long index) {
    long pair = Double.doubleToRawLongBits(memory[(int) (index >> 1)]);
    return Float.intBitsToFloat((int) (pair >>> (Float.SIZE * (index & 1))));
  }

  /** Writes the float at an index. */
  public static void set(double[] memory, long index, float value) {
    int at = (int) (index >> 1);
    memory[at] = (index & 1) == 0 ? pair(value, high(memory[at])) : pair(low(memory[at]), value);
  }

  /** The double that holds two floats. */
  public static double pair(float first, float second) {
    long low = Integer.toUnsignedLong(Float.floatToRawIntBits(first));
    return Double.longBitsToDouble(low | ((long) Float.floatToRawIntBits(second) << Float.SIZE));
  }

  /** The first float of a pair. */
  public static float low(double pair) {
    return Float.intBitsToFloat((int) Double.doubleToRawLongBits(pair));
  }

  /** The second float of a pair. */
  public static float high(double pair) {
    return Float.intBitsToFloat((int) (Double.doubleToRawLongBits(pair) >>> Float.SIZE));
  }
}
