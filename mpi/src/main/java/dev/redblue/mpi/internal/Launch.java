package dev.redblue.mpi.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What a process's environment says of how it was started. */
record Launch(Map<String, String> environment) {
  static final String LIBRARY = "REDBLUE_MPI_LIBRARY";
  private static final List<String> OPEN_MPI = List.of("libmpi.so.40");

  /** The second name is that of MPICH's own builds, and of the MPIs that share its interface. */
  private static final List<String> MPICH = List.of("libmpich.so.12", "libmpi.so.12");

  /** The innermost launcher first: mpirun may itself run within a step of Slurm's. */
  private static final List<String> SIZES =
      List.of("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS");

  /** The libraries to try, those of the launcher first. */
  List<String> libraries() {
    String named = environment.getOrDefault(LIBRARY, "");
    if (!named.isEmpty()) {
      return List.of(named);
    }
    boolean hydra =
        environment.containsKey("PMI_SIZE") && !environment.containsKey(SIZES.getFirst());
    return Stream.of(hydra ? MPICH : OPEN_MPI, hydra ? OPEN_MPI : MPICH)
        .flatMap(List::stream)
        .toList();
  }

  /** What went wrong, if the launcher started more processes than the job has. */
  Optional<String> mistake(int processes, String library) {
    return SIZES.stream()
        .filter(environment::containsKey)
        .findFirst()
        .filter(
            name -> processes == 1 && environment.getOrDefault(name, "").matches("[2-9]|[1-9]\\d+"))
        .map(
            name ->
                ("the launcher started %s processes (%s), but %s makes each a job of its own: use"
                        + " that library's own mpirun or 'srun --mpi=pmix', or name the launcher's"
                        + " library in %s")
                    .formatted(environment.get(name), name, library, LIBRARY));
  }
}
