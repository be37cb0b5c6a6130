package dev.redblue.runtime.internal.os;

import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.runtime.internal.exec.WorkerPool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class TopologyTest {
  @TempDir Path sysfs;

  private Topology topology(long mask, double quota, String... siblings) throws IOException {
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
  void quotaBelowTheMaskStopsPinningUnasked() throws IOException {
    assertThat(topology(0b11, 2).isRationed()).isFalse();
    Topology rationed = topology(0b11, 1.5);

    try (WorkerPool unasked = new WorkerPool(rationed, null);
        WorkerPool asked = new WorkerPool(rationed, true)) {
      assertThat(unasked.placement(1).whyUnpinned()).contains("quota");
      assertThat(asked.placement(1).whyUnpinned()).doesNotContain("quota");
    }
  }

  @Test
  void cacheComesFromSysfsWhereTheLibraryKnowsNone() throws IOException {
    for (int index = 0; index < 3; index++) {
      Path folder = Files.createDirectories(sysfs.resolve("cpu1/cache/index" + index));
      Files.writeString(folder.resolve("level"), index + 1 + "\n");
      Files.writeString(folder.resolve("size"), (512 << (2 * index)) + "K\n");
    }

    assertThat(topology(0b110, 2).cacheBytes()).isEqualTo(2 << 20);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void claimsStartWhereTheSystemPutTheWorker() throws IOException {
    Topology topology = topology(0b111111, 6, "0,3", "1,4", "2,5", "0,3", "1,4", "2,5");

    try (CpuClaims first = new CpuClaims(topology, sysfs);
        CpuClaims second = new CpuClaims(topology, sysfs)) {
      assertThat(List.of(first.cpuOf(0, 4), first.cpuOf(1, 1))).containsExactly(1, 2);
      assertThat(List.of(second.cpuOf(0, 1), second.cpuOf(1, 1))).containsExactly(0, 4);
    }
  }

  @Test
  void missingOrOddDataIsNoError() throws IOException {
    Topology topology = topology(0b11111, 8, "", "nonsense", "9-3,,", "99999999999");
    assertThat(topology.defaultShades()).isEqualTo(5);
    assertThat(topology.cacheBytes()).isEqualTo(1 << 20);
  }
}
