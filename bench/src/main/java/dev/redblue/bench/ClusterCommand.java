package dev.redblue.bench;

import dev.redblue.cli.Subcommand;
import dev.redblue.kernels.support.Rescaling;
import dev.redblue.kernels.support.Verdict;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Settings;
import dev.redblue.runtime.support.Cluster;
import dev.redblue.runtime.support.Quantities;
import dev.redblue.scheduler.InputException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code redblue bench cluster}. */
@Command(
    name = "cluster",
    description = "Times the processes of an Open MPI job, in turn with ScaLAPACK and FFTW.",
    footer = {"", "Example:", "  mpirun -n 2 --mca btl self,tcp redblue bench cluster"})
public final class ClusterCommand implements Subcommand {
  private static final List<String> CASES = List.of("matmul", "fft");
  private static final long WARM_UP_NANOS = 3_000_000_000L;
  private static final double TOLERANCE = 1e-10;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "CASE", description = "matmul or fft (default: both).")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--shrink",
      paramLabel = "N",
      description = "Divide the data by 4 to the power of N, up to 4.")
  private int shrink;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Timed turns for each contender (default: ${DEFAULT-VALUE}).")
  private int rounds = 7;

  /** For the command line. */
  public ClusterCommand() {}

  @Override
  public Integer call() {
    if (!CASES.containsAll(names) || shrink < 0 || shrink > 4 || rounds < 1 || rounds > 1000) {
      throw new InputException(
          "the cases are matmul and fft, --shrink goes from 0 to 4, and --rounds from 1 to 1000");
    }
    Cluster cluster = Cluster.join();
    print(
        "%s processes on %s, one thread each; medians of %s rounds"
            .formatted(cluster.processes(), cluster.describe(), rounds));
    int side = 4096 >> shrink;
    int points = side * side;
    double processes = cluster.processes();
    for (String name : names.isEmpty() ? CASES : names) {
      if (name.equals("matmul")) {
        // By Loomis and Whitney a process touches 3 (n^3 / P)^(2/3) entries, and it owns 3 n^2 / P.
        double least = 3.0 * points * (Math.cbrt(processes) - 1) * Double.BYTES;
        compare(
            cluster,
            Workloads.product(side, side, side),
            least,
            Scalapack.INSTALL,
            (operands, arena) -> Scalapack.product(cluster, 1, side, operands, arena));
      } else {
        // A block of a by b entries of the unitary transform has a rank of at least a b / n.
        double least = points * (1 - 1 / processes) * 2 * Double.BYTES;
        compare(
            cluster,
            Workloads.fft(1, points, false),
            least,
            FftwMpi.INSTALL,
            (operands, arena) -> FftwMpi.transform(cluster, points, operands.getFirst(), arena));
      }
    }
    return OK;
  }

  private void compare(
      Cluster cluster,
      Workload workload,
      double leastBytes,
      String install,
      BiFunction<List<MemorySegment>, Arena, Optional<ClusterPeer>> peers) {
    List<MemorySegment> operands =
        workload.operandLengths().stream().map(ClusterCommand::array).toList();
    workload.randomize(0, operands);
    try (RedBlue runtime = RedBlue.open(Settings.defaults().withCluster(true));
        Arena arena = Arena.ofShared()) {
      PlanOptions options =
          PlanOptions.defaults().withShades(1).withPlanningTime(Duration.ofMinutes(1));
      WorkloadPlan planned = Workloads.fastest(runtime, workload, options, OptionalInt.empty());
      Plan plan = planned.plan();
      double predicted =
          Double.parseDouble(
              Cluster.fromLeader("the prediction", () -> String.valueOf(plan.predictedSeconds())));
      List<ClusterPeer> peer = new ArrayList<>();
      if (cluster.describe().startsWith("Open MPI")) {
        natively(cluster, () -> peers.apply(operands, arena).ifPresent(peer::add));
      }
      plan.load(planned.feed(operands));
      for (long start = System.nanoTime();
          slowest(cluster, System.nanoTime() - start) < WARM_UP_NANOS >> shrink; ) {
        plan.run();
      }
      long sent = plan.run().networkBytes();
      peer.forEach(each -> natively(cluster, each.run()));
      check(cluster, workload, planned, operands, peer);
      double[] ours = new double[rounds];
      double[] theirs = new double[rounds];
      for (int round = 0; round < rounds; round++) {
        ours[round] = time(cluster, plan::run);
        theirs[round] =
            peer.isEmpty() ? 0 : time(cluster, () -> natively(cluster, peer.getFirst().run()));
      }
      double error = predicted / median(ours) - 1;
      print("%s: %s".formatted(workload.describe(), Quantities.seconds(median(ours))));
      print(
          peer.isEmpty()
              ? "  no peer: it needs Open MPI, and '" + install + "'"
              : ratio(peer.getFirst().name(), ours, theirs));
      print(
          "  sent %s, where at least %s must be sent"
              .formatted(Quantities.bytes(sent), Quantities.bytes((long) leastBytes)));
      print(
          "  predicted %s, off by %+.0f%%, target 20%% %s"
              .formatted(
                  Quantities.seconds(predicted),
                  100 * error,
                  Math.abs(error) <= 0.2 ? "reached" : "missed"));
    }
  }

  private static void check(
      Cluster cluster,
      Workload workload,
      WorkloadPlan planned,
      List<MemorySegment> operands,
      List<ClusterPeer> peers) {
    MemorySegment result = array(workload.resultLength());
    planned.plan().read(planned.drain(result));
    double allowed = TOLERANCE * Rescaling.largest(result);
    if ((cluster.process() == 0 && workload.verify(operands, result) != Verdict.RIGHT)
        || !peers.stream().allMatch(peer -> peer.error().applyAsDouble(result) <= allowed)) {
      throw new IllegalStateException(
          "the " + workload.describe() + " is wrong, or differs from the peer's");
    }
  }

  private static String ratio(String peer, double[] ours, double[] theirs) {
    double[] ratios =
        IntStream.range(0, ours.length).mapToDouble(i -> theirs[i] / ours[i]).sorted().toArray();
    return "  %s: %s; %.2fx (%.2f to %.2f), target 1.0x %s"
        .formatted(
            peer,
            Quantities.seconds(median(theirs)),
            median(ratios),
            ratios[0],
            ratios[ratios.length - 1],
            median(ratios) >= 1 ? "reached" : "missed");
  }

  private static MemorySegment array(long doubles) {
    return MemorySegment.ofArray(new double[Math.toIntExact(doubles)]);
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }

  private static void natively(Cluster cluster, Runnable work) {
    cluster.call(
        "calling a peer",
        () -> {},
        all -> {
          all.network().exclusively(work);
          return true;
        });
  }

  private static long slowest(Cluster cluster, long nanos) {
    return cluster.call("comparing times", () -> {}, all -> all.max(nanos));
  }

  /** From a barrier until the last process is done. */
  private static double time(Cluster cluster, Runnable work) {
    slowest(cluster, 0);
    long start = System.nanoTime();
    work.run();
    return slowest(cluster, System.nanoTime() - start) / 1e9;
  }

  private void print(String line) {
    if (Cluster.isLeader()) {
      spec.commandLine().getOut().println(line);
    }
  }
}
