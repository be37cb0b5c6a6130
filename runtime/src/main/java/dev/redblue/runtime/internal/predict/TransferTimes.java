package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.internal.Lending;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.compile.Opcode;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.support.Lines;
import dev.redblue.runtime.support.SampleArrays;
import dev.redblue.scheduler.support.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The seconds of a plan's feed and drain. Those of an array program are timed on sample arrays. Any
 * other, and one whose arrays are too large for that, is priced as a copy.
 */
final class TransferTimes {
  private static final long LARGEST_SAMPLES = 400 << 20;

  /** A shade's part of a probe; enough to leave any cache. It is taken from so many places. */
  private static final long PROBED_DOUBLES = 4 << 20;

  private static final int PLACES = 8;

  /** Packing a tile takes about so much longer than copying it. */
  private static final double PACKING = 2;

  /** A kernel that reads its value in place hides a part of its misses. */
  private static final double MISSES_OF_A_LOAN = 0.6;

  private final Calibrator calibrator;
  private final Program program;
  private final TaskTable tasks;
  private final MoveTimes moves;
  private final int shades;
  private final @Nullable SampleArrays samples;
  private final boolean measurable;
  private final BitSet lent;
  private final double level;
  private final double[] secondsPerDouble = {Double.NaN, Double.NaN};
  private SampleArrays.@Nullable Transfers transfers;

  TransferTimes(
      Calibrator calibrator,
      Program program,
      MoveTimes moves,
      Predictor.Hardware hardware,
      @Nullable SampleArrays samples) {
    this.calibrator = calibrator;
    this.program = program;
    this.moves = moves;
    this.samples = samples;
    tasks = program.tasks();
    shades = hardware.shades();
    measurable =
        samples != null
            && samples.bytes() <= Math.min(LARGEST_SAMPLES, hardware.probeBytes() * shades / 2);
    lent = samples == null ? new BitSet() : Lending.lendable(tasks, program.bypassing());
    level = hardware.distances().level(program.slowBytes() / shades + program.fastBytes());
  }

  /** Whether a move goes between fast memory and the caller's array. */
  boolean bypasses(int op, int node) {
    return program.bypassing().get(node) && (op == Opcode.LOAD || tasks.isOutput(node));
  }

  /** A feed, as a load, or a drain, as a save; with a hot place in fast memory. */
  double seconds(int op, int node) {
    long bytes = tasks.graph().size(node) * Lines.BYTES;
    if (lent.get(node)) {
      return MISSES_OF_A_LOAN * moves.chill(op, bytes, level);
    } else if (!measurable) {
      return (samples == null ? 1 : PACKING) * moves.move(op, bytes, level);
    }
    int index = op == Opcode.LOAD ? 0 : 1;
    if (Double.isNaN(secondsPerDouble[index])) {
      secondsPerDouble[index] = measure(op);
    }
    return secondsPerDouble[index] * tasks.lengths()[node];
  }

  /** Whether a kernel works on the caller's array, so that fast memory is not touched. */
  boolean isLent(int node) {
    return lent.get(node);
  }

  /**
   * What all shades together spend on the inputs, or the outputs, that pass through slow memory.
   */
  double staging(boolean inputs) {
    return Arrays.stream(program.staged(inputs))
        .mapToDouble(
            node ->
                seconds(inputs ? Opcode.LOAD : Opcode.SAVE, node)
                    + moves.move(
                        inputs ? Opcode.SAVE : Opcode.LOAD,
                        tasks.graph().size(node) * Lines.BYTES,
                        level))
        .sum();
  }

  private double measure(int op) {
    List<int[]> nodes = nodes(op);
    long doubles = nodes.stream().mapToLong(this::doubles).max().orElse(0);
    String name = op == Opcode.LOAD ? "feed" : "drain";
    String what =
        "%s %s-%x shades=%s bytes=%s"
            .formatted(
                name,
                tasks.graph().fingerprint(),
                tasks.version().hashCode(),
                shades,
                doubles * Double.BYTES);
    return doubles == 0
        ? 0
        : calibrator.transfer(shades, what, () -> probe(op, what)).seconds() / (double) doubles;
  }

  private Probe probe(int op, String what) {
    transfers = transfers == null ? Objects.requireNonNull(samples).allocate() : transfers;
    TransferProbe.Part feed = new TransferProbe.Part(transfers.feed(), nodes(Opcode.LOAD));
    TransferProbe.Part drain = new TransferProbe.Part(transfers.drain(), nodes(Opcode.SAVE));
    int longest = Arrays.stream(tasks.lengths()).max().orElse(0) + Lines.DOUBLES;
    return op == Opcode.LOAD
        ? new TransferProbe(what, drain, feed, longest)
        : new TransferProbe(what, feed, drain, longest);
  }

  private long doubles(int[] nodes) {
    return Arrays.stream(nodes).mapToLong(node -> tasks.lengths()[node]).sum();
  }

  /** What each shade transfers, in the order of a run. */
  private List<int[]> nodes(int op) {
    int[] staged = program.staged(op == Opcode.LOAD);
    List<int[]> all = new ArrayList<>();
    for (int shade = 0; shade < shades; shade++) {
      IntList own = new IntList();
      Arrays.stream(
              staged,
              (int) ((long) staged.length * shade / shades),
              (int) ((long) staged.length * (shade + 1) / shades))
          .forEach(own::add);
      int[] code = program.shades().get(shade).code();
      for (int at = 0; at < code.length; at += Opcode.length(code, at)) {
        if (code[at] == op && bypasses(op, code[at + 1]) && !lent.get(code[at + 1])) {
          own.add(code[at + 1]);
        }
      }
      int[] nodes = own.toArray();
      double share = (double) PROBED_DOUBLES / (double) Math.max(1, doubles(nodes));
      all.add(
          IntStream.range(0, nodes.length)
              .filter(i -> (double) i * PLACES / nodes.length % 1 < share)
              .map(i -> nodes[i])
              .toArray());
    }
    return all;
  }
}
