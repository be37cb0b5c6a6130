package dev.redblue.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Starts real MPI jobs, each in a network namespace that has only loopback. */
enum Launcher {
  OPEN_MPI_TCP(
      "mpirun.openmpi --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,tcp --mca"
          + " btl_tcp_if_include lo"),
  OPEN_MPI_SHARED(
      "mpirun.openmpi --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,vader"),
  MPICH_TCP(
      "mpiexec.mpich -genv UCX_TLS tcp,self -genv UCX_NET_DEVICES lo -genv MPIR_CVAR_NOLOCAL 1"),
  MPICH_SHARED("mpiexec.mpich");

  static final Path ROOT = Path.of(System.getProperty("redblue.root"));

  private final String command;

  Launcher(String command) {
    this.command = command;
  }

  /** A job under way, whose processes write to one file. */
  record Job(Process process, Path log) {
    String output() throws IOException {
      return Files.readString(log);
    }

    void awaitLine(String line) throws IOException, InterruptedException {
      while (process.isAlive() && !output().contains(line)) {
        Thread.sleep(20);
      }
      assertThat(output()).contains(line);
    }

    /** The exit status. A job that outlasts the limit is killed, and fails the test. */
    int finish(Duration limit) throws IOException, InterruptedException {
      boolean ended = process.waitFor(limit);
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
      assertThat(ended).as("the job has ended, having said %s", output()).isTrue();
      return process.waitFor();
    }

    String succeed() throws IOException, InterruptedException {
      int status = finish(Duration.ofMinutes(10));
      assertThat(status).as(output()).isZero();
      return output();
    }
  }

  /** Starts Java with the tests of all modules, or skips the test and says what it lacks. */
  Job start(int processes, Path folder, String... arguments)
      throws IOException, InterruptedException {
    List<String> words = List.of(command.split(" ", -1));
    boolean root = System.getProperty("user.name").equals("root");
    List<String> all =
        new ArrayList<>(
            List.of(
                "unshare",
                root ? "-n" : "-rn",
                "sh",
                "-c",
                "ip link set lo up && exec \"$@\"",
                "-"));
    boolean installed = succeeds(List.of("sh", "-c", "command -v " + words.getFirst()));
    if (Boolean.getBoolean("redblue.mpi.required") && name().startsWith("OPEN_MPI")) {
      assertThat(installed).as("Open MPI is installed").isTrue();
    }
    require(installed, words.getFirst());
    require(succeeds(Stream.concat(all.stream(), Stream.of("true")).toList()), "unshare and ip");
    all.addAll(words);
    all.addAll(
        List.of(
            "-n",
            String.valueOf(processes),
            Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    all.addAll(
        List.of(
            "@" + ROOT.resolve("config/jvm.options"),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Dredblue.vector.bits=0",
            "-Dredblue.test.haste=" + Integer.getInteger("redblue.test.haste", 1),
            "-cp"));
    all.add(
        String.join(
            File.pathSeparator,
            System.getProperty("java.class.path"),
            ROOT.resolve("runtime/target/test-classes").toString(),
            ROOT.resolve("kernels/target/test-classes").toString()));
    all.addAll(List.of(arguments));
    Path log = Files.createTempFile(folder, "job", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(all)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("XDG_CACHE_HOME", folder.toString());
    return new Job(builder.start(), log);
  }

  private void require(boolean present, String what) {
    String lack = "a cluster test on " + this + " is skipped: it needs " + what;
    if (!present) {
      System.out.println(lack);
    }
    assumeTrue(present, lack);
  }

  private static boolean succeeds(List<String> command) throws InterruptedException {
    try {
      return new ProcessBuilder(command).start().waitFor() == 0;
    } catch (IOException _) {
      return false;
    }
  }
}
