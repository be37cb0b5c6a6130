package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.cluster.MessageSchedule;
import dev.redblue.runtime.internal.cluster.NetworkCosts;
import dev.redblue.runtime.internal.cluster.Partition;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.exec.WorkerCounters;
import dev.redblue.runtime.internal.predict.SimulatedMachine.Figure;
import dev.redblue.runtime.support.Lines;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Strategy;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Predicts for a {@link SimulatedMachine}, by the paper's cost superstep by superstep, with each
 * family of kernels at its own speed. It measures nothing, and knows no caches.
 */
public final class SimulatedTimes {
  private static final int PHASES = WorkerCounters.PHASES;
  private static final Pattern KERNEL =
      Pattern.compile("kernel (\\S+) shades=\\d+ work=([1-9]\\d{0,17}) .*");
  private static final Pattern MOVE =
      Pattern.compile("(?:load|save) \\w+ shades=\\d+ bytes=(\\d{5,9}) among=(\\d{7,18})");
  private static final Pattern BARRIER = Pattern.compile("barrier shades=([2-9]|[1-9]\\d{1,3})");

  private final SimulatedMachine machine;
  private final TaskTable tasks;
  private final int shades;
  private final double[] kernelSeconds;
  private final double secondsPerWork;
  private final double lineSeconds;
  private final double barrierSeconds;

  /** For so many shades in each process. */
  public SimulatedTimes(SimulatedMachine machine, TaskTable tasks, int shades) {
    this.machine = machine;
    this.tasks = tasks;
    this.shades = shades;
    Map<String, Double> rates = new HashMap<>();
    kernelSeconds = new double[tasks.graph().nodes()];
    Arrays.setAll(
        kernelSeconds,
        node ->
            tasks.isInput(node)
                ? 0
                : (double) tasks.graph().work(node)
                    * rates.computeIfAbsent(tasks.kernel(node).family(), this::rate));
    double all = Arrays.stream(kernelSeconds).sum();
    secondsPerWork = all > 0 ? all / (double) tasks.graph().totalWork() : rate("");
    double line =
        median(MOVE, (move, seconds) -> seconds / Long.parseLong(move.group(1)) * Lines.BYTES)
            .orElse(TypicalTimes.LINE);
    lineSeconds = machine.get(Figure.G, line / secondsPerWork) * secondsPerWork;
    // A barrier is a tree.
    double level =
        median(
                BARRIER,
                (barrier, seconds) -> seconds / Math.log(Integer.parseInt(barrier.group(1))))
            .orElse(TypicalTimes.BARRIER / Math.log(2));
    barrierSeconds =
        shades == 1
            ? 0
            : machine.get(Figure.LATENCY, level * Math.log(shades) / secondsPerWork)
                * secondsPerWork;
  }

  /** As stated, or else as the profile has the family, or else typical. */
  private double rate(String family) {
    String name = Calibrator.word(family);
    double known =
        median(
                KERNEL,
                (kernel, seconds) ->
                    kernel.group(1).equals(name)
                        ? seconds / Long.parseLong(kernel.group(2))
                        : Double.NaN)
            .orElse(family.isEmpty() ? TypicalTimes.GUESSED_WORK : TypicalTimes.FLOP);
    return machine.get(Figure.SECONDS_PER_WORK, known);
  }

  /** Of some figure of the profile's lines that match. */
  private OptionalDouble median(Pattern line, BiFunction<Matcher, Double, Double> figure) {
    double[] all =
        machine.times().entrySet().stream()
            .mapToDouble(
                time -> {
                  Matcher fields = line.matcher(time.getKey());
                  return fields.matches() ? figure.apply(fields, time.getValue().seconds()) : 0;
                })
            .filter(value -> value > 0)
            .toArray();
    return all.length == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(Timing.of(all, false).seconds());
  }

  /** Its g and L. */
  public MeasuredCosts costs() {
    boolean guessed =
        !tasks.hasOnlyFamilies() && !machine.stated().containsKey(Figure.SECONDS_PER_WORK);
    return new MeasuredCosts(
        secondsPerWork,
        lineSeconds / secondsPerWork,
        0,
        barrierSeconds / secondsPerWork,
        0,
        guessed);
  }

  /** Those between its processes. */
  public NetworkCosts network() {
    return new NetworkCosts(
        machine.get(Figure.NETWORK_LATENCY, TypicalTimes.NETWORK_LATENCY / secondsPerWork)
            * secondsPerWork,
        machine.get(Figure.NETWORK_G, TypicalTimes.NETWORK_BYTE * Lines.BYTES / secondsPerWork)
            * secondsPerWork
            / Lines.BYTES,
        0);
  }

  /** A run in one process. */
  public Predictor.PredictedRun predict(Strategy strategy, boolean tracing) {
    Predictor.PredictedRun run = process(traces(strategy));
    return tracing
        ? run
        : new Predictor.PredictedRun(
            run.seconds(), run.totals(), new double[run.totals().length][0]);
  }

  /** A run on a cluster. */
  public Predictor.PredictedRun predict(
      Strategy strategy, Partition partition, MessageSchedule schedule, boolean tracing) {
    double[][] traces = traces(strategy);
    List<Predictor.PredictedRun> runs =
        IntStream.range(0, partition.active())
            .mapToObj(
                own ->
                    process(
                        Arrays.copyOfRange(
                            traces, partition.firstShade(own), partition.firstShade(own + 1))))
            .toList();
    double[] slowdowns = runs.stream().mapToDouble(_ -> 1).toArray();
    return ClusterPredictor.predict(runs, slowdowns, schedule, network(), 0, tracing);
  }

  /** What the inputs and outputs add that pass through slow memory: two moves each. */
  public double transfers(Program program) {
    long lines =
        IntStream.concat(Arrays.stream(program.staged(true)), Arrays.stream(program.staged(false)))
            .mapToLong(tasks.graph()::traffic)
            .sum();
    return 2 * lineSeconds * (double) lines / program.shades().size();
  }

  private double[][] traces(Strategy strategy) {
    double[][] traces = new double[strategy.machine().shades()][strategy.supersteps() * PHASES];
    for (int superstep = 0; superstep < strategy.supersteps(); superstep++) {
      for (int i = strategy.start(superstep); i < strategy.start(superstep + 1); i++) {
        Move move = strategy.move(i);
        Phase phase =
            move == Move.COMPUTE
                ? Phase.COMPUTE
                : move == Move.SAVE || move == Move.SEND ? Phase.SAVE : Phase.LOAD;
        double seconds =
            move == Move.COMPUTE
                ? kernelSeconds[strategy.node(i)]
                : lineSeconds * (double) tasks.graph().traffic(strategy.node(i));
        traces[strategy.shade(i)][superstep * PHASES + phase.ordinal()] +=
            move == Move.DELETE ? 0 : seconds;
      }
    }
    return traces;
  }

  /** Fills in the waits of one process's shades. */
  private Predictor.PredictedRun process(double[][] traces) {
    double[][] totals = new double[traces.length][PHASES];
    double seconds = shades == 1 ? 0 : TypicalTimes.DISPATCH;
    for (int first = 0; first < traces[0].length; first += PHASES) {
      double step = barrierSeconds;
      for (int cell = first; cell < first + PHASES; cell++) {
        double most = 0;
        for (double[] trace : traces) {
          most = Math.max(most, trace[cell]);
        }
        step += most;
      }
      seconds += step;
      for (int shade = 0; shade < traces.length; shade++) {
        traces[shade][first + Phase.WAIT.ordinal()] =
            step - Arrays.stream(traces[shade], first, first + PHASES).sum();
        for (int phase = 0; phase < PHASES; phase++) {
          totals[shade][phase] += traces[shade][first + phase];
        }
      }
    }
    return new Predictor.PredictedRun(seconds, totals, traces);
  }
}
