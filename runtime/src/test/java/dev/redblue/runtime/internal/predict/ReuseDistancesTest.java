package dev.redblue.runtime.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ReuseDistancesTest {
  @Test
  void distancesAreThoseOfAStack() {
    SplittableRandom random = new SplittableRandom(1);
    long[] bytes = new long[30];
    ReuseDistances reuse = new ReuseDistances(bytes.length);
    List<Integer> stack = new ArrayList<>();
    for (int touch = 0; touch < 2000; touch++) {
      Integer granule = random.nextInt(bytes.length);
      int depth = stack.indexOf(granule);
      long above = stack.stream().limit(depth + 1L).mapToLong(other -> bytes[other]).sum();
      assertThat(reuse.distance(granule)).isEqualTo(depth < 0 ? ReuseDistances.NEVER : above);
      bytes[granule] = random.nextInt(1, 1000);
      reuse.touch(granule, bytes[granule]);
      stack.removeIf(granule::equals);
      stack.addFirst(granule);
    }
  }
}
