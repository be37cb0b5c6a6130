package dev.redblue.bench.disk;

import static dev.redblue.array.Functions.sqrt;
import static dev.redblue.runtime.support.Quantities.bytes;
import static dev.redblue.runtime.support.Quantities.seconds;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayPlan;
import dev.redblue.array.ArrayProgram;
import dev.redblue.array.ArrayView;
import dev.redblue.array.ElementType;
import dev.redblue.cli.Subcommand;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.support.DiskBudget;
import dev.redblue.runtime.support.Paging;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.WholeFile;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code redblue bench disk}. */
@Command(
    name = "disk",
    description = "Times runs that are larger than their memory, beside the disk's own speed.",
    footer = {"", "Example:", "  redblue bench disk fft io --folder /scratch --plot io.svg"})
public final class DiskCommand implements Subcommand {
  private static final List<String> USUAL = List.of("fft", "matmul", "cholesky", "gram", "io");
  private static final String HUGE = "huge-fft";
  private static final long MEBI = 1 << 20;
  private static final int COLUMNS = 256;

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "CASE",
      description =
          "Any of fft, matmul, cholesky, gram and io (default: those), and huge-fft, which takes 24"
              + " GiB.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--folder",
      paramLabel = "FOLDER",
      description = "Where the files go (default: here).")
  private Path folder = Path.of(".");

  @Option(
      names = "--shrink",
      paramLabel = "N",
      description = "Divide the data and the memory by 4 to the power of N, up to 4.")
  private int shrink;

  @Option(names = "--plot", paramLabel = "FILE", description = "Draw the case io, as SVG.")
  private @Nullable Path plot;

  /** For the command line. */
  public DiskCommand() {}

  @Override
  public Integer call() throws IOException {
    for (String name : names) {
      if (!USUAL.contains(name) && !name.equals(HUGE)) {
        throw new InputException(
            "there is no case %s: take %s or %s".formatted(name, String.join(", ", USUAL), HUGE));
      }
    }
    if (shrink < 0 || shrink > 4) {
      throw new InputException("--shrink goes from 0 to 4, not " + shrink);
    } else if (!Files.isDirectory(folder)) {
      throw new InputException(folder + " is no folder");
    } else if (plot != null) {
      WholeFile.requireWritable(plot);
    }
    try (RedBlue runtime = RedBlue.open()) {
      for (String name : names.isEmpty() ? USUAL : names) {
        switch (name) {
          case "fft" -> fft(runtime, 27, 256 * MEBI);
          case HUGE -> fft(runtime, 29, 4096 * MEBI);
          case "matmul" -> dense(runtime, Workloads.product(side(), side(), side()));
          case "cholesky" -> dense(runtime, Workloads.cholesky(side()));
          case "gram" -> gram(runtime);
          default -> io(runtime);
        }
      }
    }
    return OK;
  }

  private int side() {
    return 12_288 >> shrink;
  }

  private long shrunk(long size) {
    return size >> (2 * shrink);
  }

  private DiskRun run(RedBlue runtime, Workload workload, long memory) throws IOException {
    try (Scratch scratch = new Scratch(folder)) {
      return DiskRun.of(runtime, workload, scratch, memory);
    }
  }

  private void fft(RedBlue runtime, int bits, long memory) throws IOException {
    Workload fft = Workloads.fft(1, (int) shrunk(1L << bits), false);
    long data = fft.resultLength() * Double.BYTES;
    Scratch.Speed disk;
    try (Scratch scratch = new Scratch(folder)) {
      disk = scratch.speed(Math.min(data, 2048 * MEBI));
    }
    DiskRun run = run(runtime, fft, shrunk(memory));
    double twice =
        2 * (disk.readSeconds() + disk.writeSeconds()) * (double) data / (double) disk.bytes();
    report(fft.describe(), shrunk(memory), run);
    print(
        "  the disk reads %.0f MB/s and writes %.0f MB/s, so twice each takes %s",
        (double) disk.bytes() / disk.readSeconds() / 1e6,
        (double) disk.bytes() / disk.writeSeconds() / 1e6,
        seconds(twice));
    print(
        "  %.2fx that time, target 1.5x %s",
        run.seconds() / twice, verdict(run.seconds() <= 1.5 * twice));
  }

  private void dense(RedBlue runtime, Workload workload) throws IOException {
    DiskRun run = run(runtime, workload, shrunk(512 * MEBI));
    report(workload.describe(), shrunk(512 * MEBI), run);
    double inMemory = DiskRun.inMemory(runtime, workload);
    double speed = inMemory / (run.seconds() + run.checkSeconds());
    print(
        "  with %s to check its inputs; in memory %s: %.2fx that speed, target 0.85x %s",
        seconds(run.checkSeconds()), seconds(inMemory), speed, verdict(speed >= 0.85));
  }

  private void gram(RedBlue runtime) throws IOException {
    int rows = (int) shrunk(4096 * MEBI / Double.BYTES / COLUMNS);
    ArrayProgram program = new ArrayProgram();
    Array x = program.input("x", ElementType.FLOAT64, rows, COLUMNS);
    Array mean = x.mean(0);
    Array z = x.minus(mean).dividedBy(sqrt(x.times(x).mean(0).minus(mean.times(mean))));
    double[] gram = new double[COLUMNS * COLUMNS];
    try (Scratch scratch = new Scratch(folder);
        ArrayPlan plan =
            program.plan(runtime, scratch.options(shrunk(256 * MEBI)), z.transposed().matmul(z))) {
      MemorySegment table = scratch.input((long) rows * COLUMNS);
      SplittableRandom random = new SplittableRandom(0);
      for (long i = 0; i < (long) rows * COLUMNS; i++) {
        Paging.set(table, i, random.nextDouble());
      }
      table.force();
      DiskRun run =
          DiskRun.of(plan.plan(), 0, () -> plan.run(ArrayView.of(table), ArrayView.of(gram)));
      for (int column = 0; column < COLUMNS; column++) {
        if (!(Math.abs(gram[column * COLUMNS + column] / rows - 1) < 1e-9)) {
          throw new IllegalStateException("a standardised column has another variance than 1");
        }
      }
      report(
          "Gram matrix of a standardised table of " + rows + " x " + COLUMNS,
          shrunk(256 * MEBI),
          run);
      double passes = (double) run.readBytes() / (double) table.byteSize();
      print("  it reads %.2f times the file's size, target 2 %s", passes, verdict(passes < 2.005));
    }
  }

  /** The paper's bounds count elements, for k r of them in fast memory. */
  private void io(RedBlue runtime) throws IOException {
    int side = 3072 >> shrink;
    double n = side;
    int points = (int) shrunk(1 << 24);
    List<IoPlot.Panel> panels =
        List.of(
            curve(
                runtime,
                Workloads.product(side, side, side),
                256 * MEBI,
                Double.BYTES,
                fast -> 2 * n * n * n / Math.sqrt(fast) + n * n),
            curve(
                runtime,
                Workloads.fft(1, points, false),
                512 * MEBI,
                2 * Double.BYTES,
                fast -> points * Math.log(points) / Math.log(fast)));
    if (plot != null) {
      WholeFile.writeText(plot, out -> out.write(IoPlot.of(panels)));
    }
  }

  private IoPlot.Panel curve(
      RedBlue runtime, Workload workload, long most, int element, DoubleUnaryOperator bound)
      throws IOException {
    print(
        "%s: fast memory, and the bytes of the disk, the strategy and the lower bound",
        workload.describe());
    List<IoPlot.Point> points = new ArrayList<>();
    for (long memory = most; memory >= most / 16 && shrunk(memory) >= MEBI; memory /= 2) {
      DiskRun run = run(runtime, workload, shrunk(memory));
      long fast = DiskBudget.fastMemory(shrunk(memory), 1);
      double least = element * bound.applyAsDouble((double) fast / element);
      points.add(new IoPlot.Point(fast, run, least));
      print(
          "  %10s %10s %10s %10s",
          bytes(fast), bytes(run.diskBytes()), bytes(run.strategyBytes()), bytes((long) least));
    }
    return new IoPlot.Panel(workload.describe(), points);
  }

  private void report(String what, long memory, DiskRun run) {
    double error = run.predicted() / run.seconds() - 1;
    double excess = (double) run.diskBytes() / (double) run.strategyBytes();
    print("%s in %s: %s", what, bytes(memory), seconds(run.seconds()));
    print(
        "  predicted %s, off by %+.0f%%, target 20%% %s",
        seconds(run.predicted()), 100 * error, verdict(Math.abs(error) <= 0.2));
    print(
        "  read %s and wrote %s: %.2fx the strategy's, target 1.2x %s",
        bytes(run.readBytes()), bytes(run.writtenBytes()), excess, verdict(excess <= 1.2));
  }

  private static String verdict(boolean reached) {
    return reached ? "reached" : "missed";
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is no dependency.
  private void print(String format, Object... values) {
    spec.commandLine().getOut().println(String.format(Locale.ROOT, format, values));
    spec.commandLine().getOut().flush();
  }
}
