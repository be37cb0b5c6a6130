package dev.redblue.runtime.internal.os;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopologyTest {
  @TempDir Path sysfs;

  private Topology topology(long mask, int quota, String... siblings) throws IOException {
    for (int cpu = 0; cpu < siblings.length; cpu++) {
      Path folder = Files.createDirectories(sysfs.resolve("cpu" + cpu + "/topology"));
      Files.writeString(folder.resolve("thread_siblings_list"), siblings[cpu] + "\n");
    }
    return Topology.of(sysfs, BitSet.valueOf(new long[] {mask}), quota, -1);
  }

  @Test
  void coresComeBeforeTheirSiblings() throws IOException {
    Topology topology = topology(0b1111, 4, "0-1", "0-1", "2,3", "2,3");
    assertThat(topology.cpus()).containsExactly(0, 2, 1, 3);
    assertThat(topology.defaultShades()).isEqualTo(2);
  }

  @Test
  void maskAndQuotaLimitTheShades() throws IOException {
    assertThat(topology(0b1011, 4, "0-1", "0-1", "2-3", "2-3").cpus()).containsExactly(0, 3, 1);
    assertThat(topology(0b0011, 4).defaultShades()).isEqualTo(1);
    assertThat(topology(0b1111, 1).defaultShades()).isEqualTo(1);
  }

  @Test
  void missingOrOddDataIsNoError() throws IOException {
    Topology topology = topology(0b11111, 8, "", "nonsense", "9-3,,", "99999999999");
    assertThat(topology.defaultShades()).isEqualTo(5);
    assertThat(topology.cacheBytes()).isEqualTo(1 << 20);
  }
}
