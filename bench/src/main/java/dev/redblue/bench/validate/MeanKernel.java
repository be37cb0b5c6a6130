package dev.redblue.bench.validate;

import dev.redblue.runtime.Frame;
import dev.redblue.runtime.RawKernel;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The mean of the inputs, whose length is a multiple of 8. The paper's claims are about graphs
 * whose I/O outweighs their work, and no kernel that reads all of its inputs can do much less.
 */
final class MeanKernel implements RawKernel {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

  /** So many elements of the output stay in the first cache while the inputs stream past. */
  private static final int STRIP = 1024;

  @Override
  public void compute(Frame frame) {
    double weight = 1.0 / frame.inputs();
    for (int from = 0; from < frame.outputLength(); from += STRIP) {
      int length = Math.min(STRIP, frame.outputLength() - from);
      int sum = frame.output() + from;
      Arrays.fill(frame.memory(), sum, sum + length, 0);
      for (int input = 0; input < frame.inputs(); input++) {
        add(frame.memory(), sum, frame.input(input) + from, length, weight);
      }
    }
  }

  private static void add(double[] memory, int sum, int term, int length, double weight) {
    for (int i = 0; i < length; i += SPECIES.length()) {
      DoubleVector.fromArray(SPECIES, memory, term + i)
          .mul(weight)
          .add(DoubleVector.fromArray(SPECIES, memory, sum + i))
          .intoArray(memory, sum + i);
    }
  }

  @Override
  public String family() {
    return "mean";
  }
}
