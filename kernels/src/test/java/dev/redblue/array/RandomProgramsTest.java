package dev.redblue.array;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.kernels.ChildJvm;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RandomProgramsTest {
  @ParameterizedTest
  @CsvSource({"0,120,20", "1000,12,100"})
  void equalTheirDefinitions(int firstSeed, int count, int largestExtent) {
    assertThat(RandomRuns.faults(firstSeed, count, largestExtent)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "2000,-Dredblue.vector.bits=0",
    "3000,-Dredblue.vector.bits=128",
    "4000,-Dredblue.vector.bits=256",
    "5000,-XX:UseAVX=2"
  })
  void equalThemAtOtherVectorWidths(String firstSeed, String flag) throws Exception {
    requireNoFaults(List.of(ChildJvm.VECTOR_MODULE, flag), firstSeed);
  }

  @Test
  void equalThemFromFilesToFiles(@TempDir Path folder) {
    int count = Integer.getInteger("redblue.programs", 30);
    assertThat(RandomRuns.faults(7000, count, 40, folder)).isEmpty();
    assertThat(RandomRuns.faults(-count, count / 10, 150, folder)).isEmpty();
  }

  @Test
  void equalThemWithoutTheVectorModule() throws Exception {
    requireNoFaults(List.of(), "6000");
  }

  private static void requireNoFaults(List<String> flags, String firstSeed) throws Exception {
    assertThat(ChildJvm.output(flags, RandomRuns.class.getName(), firstSeed, "12", "30").lines())
        .contains("0 faults");
  }
}
