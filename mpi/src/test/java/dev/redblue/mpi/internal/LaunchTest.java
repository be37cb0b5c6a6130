package dev.redblue.mpi.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LaunchTest {
  @Test
  void theLaunchersOwnLibraryComesFirst() {
    assertThat(new Launch(Map.of("OMPI_COMM_WORLD_SIZE", "2")).libraries())
        .startsWith("libmpi.so.40");
    assertThat(new Launch(Map.of("PMI_SIZE", "2")).libraries()).startsWith("libmpich.so.12");
    assertThat(new Launch(Map.of("PMI_SIZE", "2", Launch.LIBRARY, "own.so")).libraries())
        .containsExactly("own.so");
  }

  @ParameterizedTest
  @ValueSource(strings = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"})
  void separateJobsOfOneProcessAreCaught(String variable) {
    Launch launch = new Launch(Map.of(variable, "12"));
    assertThat(launch.mistake(1, "an MPI").orElseThrow())
        .contains("started 12 processes (" + variable);
    assertThat(launch.mistake(12, "an MPI")).isEmpty();
    assertThat(new Launch(Map.of(variable, "1")).mistake(1, "an MPI")).isEmpty();
  }

  @Test
  void oneProcessUnderMpirunWithinALargerStepIsNoMistake() {
    Launch launch = new Launch(Map.of("OMPI_COMM_WORLD_SIZE", "1", "SLURM_STEP_NUM_TASKS", "4"));
    assertThat(launch.mistake(1, "an MPI")).isEmpty();
  }
}
