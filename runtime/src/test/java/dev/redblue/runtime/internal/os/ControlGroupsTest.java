package dev.redblue.runtime.internal.os;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ControlGroupsTest {
  @TempDir Path root;

  private void write(String name, String text) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    Files.writeString(root.resolve(name), text + "\n");
  }

  @Test
  void limitOfAGroupAboveHolds() throws IOException {
    write("proc/self/cgroup", "0::/slurm/job 7/step");
    write("proc/self/mountinfo", "30 23 0:26 / /my\\040groups rw shared:4 - cgroup2 cgroup2 rw");
    write("my groups/slurm/job 7/step/memory.max", "max");
    write("my groups/slurm/job 7/step/cpu.max", "max 100000");
    write("my groups/slurm/job 7/memory.max", "1000");
    write("my groups/slurm/job 7/memory.current", "700");
    write("my groups/slurm/job 7/memory.stat", "anon 400\ninactive_file 200\nactive_file 100");
    write("my groups/slurm/memory.max", "5000");
    write("my groups/slurm/cpu.max", "150000 100000");
    write("my groups/other/memory.max", "1");

    assertThat(new ControlGroups(root).availableBytes()).isEqualTo(600);
    assertThat(new ControlGroups(root).cpuQuota()).isEqualTo(1.5);
  }

  @Test
  void firstVersionInAContainerIsRead() throws IOException {
    write("proc/self/cgroup", "4:memory:/docker/a/b\n2:cpu,cpuacct:/docker/a\n1:cpuset:/");
    write(
        "proc/self/mountinfo",
        """
        31 23 0:27 /docker/a /cg/memory rw - cgroup cgroup rw,memory
        32 23 0:28 /docker/a /cg/cpu rw - cgroup cgroup rw,cpu,cpuacct\
        """);
    write("cg/memory/memory.limit_in_bytes", "9223372036854771712");
    write("cg/memory/b/memory.limit_in_bytes", "900");
    write("cg/memory/b/memory.usage_in_bytes", "500");
    write("cg/memory/b/memory.stat", "inactive_file 1\ntotal_inactive_file 100");
    write("cg/cpu/cpu.cfs_quota_us", "50000");
    write("cg/cpu/cpu.cfs_period_us", "100000");

    assertThat(new ControlGroups(root).availableBytes()).isEqualTo(500);
    assertThat(new ControlGroups(root).cpuQuota()).isEqualTo(0.5);
  }

  @Test
  void withoutGroupsNothingIsLimited() {
    assertThat(new ControlGroups(root).availableBytes()).isEqualTo(Long.MAX_VALUE);
    assertThat(new ControlGroups(root).cpuQuota()).isInfinite();
  }
}
