package dev.redblue.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No fault hangs a job. With -Dredblue.cluster.launcher, on another MPI than Open MPI over TCP. */
class ClusterFaultTest {
  private static final Launcher LAUNCHER =
      Launcher.valueOf(System.getProperty("redblue.cluster.launcher", "OPEN_MPI_TCP"));
  private static final String RUNS = "dev.redblue.runtime.ClusterRuns";

  /** Far beyond the ten seconds that are promised, so that a busy machine passes. */
  private static final Duration HANG = Duration.ofSeconds(40);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "throw      | process 1 of 2 ends the job: the run failed in the kernel of node n3 .* a bad"
            + " kernel",
        "time-out   | of 2 ends the job: the run passed its time limit of 1.0 s",
        "STOP       | process 0 of 2 ends the job: process 1 has not answered for 6 s",
        "uncaught   | process 1 of 2 ends the job: java.lang.ArithmeticException: beside a live"
            + " thread",
        "early-exit | process 0 is running plan .* and process 1 is exiting"
      })
  void faultEndsTheJobWithItsProcessAndCause(String fault, String message) throws Exception {
    Launcher.Job job = LAUNCHER.start(2, folder, RUNS, fault);
    job.awaitLine("the fault is due");
    assertThat(job.finish(HANG)).isNotZero();
    assertThat(job.output()).containsPattern(message);
  }

  @Test
  void controlCEndsTheJob() throws Exception {
    Launcher.Job job = LAUNCHER.start(2, folder, RUNS, "hang");
    job.awaitLine("the fault is due");
    new ProcessBuilder("sh", "-c", "kill -INT " + job.process().pid()).start().waitFor();
    assertThat(job.finish(HANG)).isNotZero();
  }

  @Test
  void killedJobResumesToTheSameBits() throws Exception {
    assertThat(LAUNCHER.start(2, folder, RUNS, "resume", "store", "dies").finish(HANG)).isNotZero();
    assertThat(LAUNCHER.start(2, folder, RUNS, "resume", "store").succeed())
        .containsPattern("resuming after [1-9]")
        .contains("passed");
  }
}
