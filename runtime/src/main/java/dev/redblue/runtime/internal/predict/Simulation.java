package dev.redblue.runtime.internal.predict;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.internal.compile.Opcode;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.exec.Progress;
import dev.redblue.runtime.internal.exec.WorkerCounters;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;

/**
 * Plays a program through on a clock for each shade, with the waits that its workers would have.
 */
final class Simulation {
  private static final double PATIENCE = Progress.PATIENCE_NANOS / 1e9;
  private static final int WAIT = Phase.WAIT.ordinal();

  private final Player[] players;
  private final Delays delays;

  /**
   * The seconds that keeping order takes.
   *
   * @param clock a look at the clock
   * @param signal from one shade's publishing a mark until a spinning one goes on
   * @param skew the mean wait after equal moves on every shade, as a share of their time
   * @param wake what it adds that the other has parked, asked for only if one does
   */
  record Delays(double clock, double signal, double skew, DoubleSupplier wake) {
    static final Delays NONE = new Delays(0, 0, 0, () -> 0);
  }

  Simulation(Program program, IntFunction<ShadeModel> models, Delays delays, boolean tracing) {
    this.delays = delays;
    players = new Player[program.shades().size()];
    int traced = tracing ? program.supersteps() : 0;
    Arrays.setAll(players, s -> new Player(program.shades().get(s), models.apply(s), traced));
    for (boolean moved = true; moved; ) {
      moved = false;
      for (Player player : players) {
        moved |= player.advance();
      }
    }
  }

  /** When the last shade ends. */
  double seconds() {
    return Arrays.stream(players).mapToDouble(player -> player.now).max().orElse(0);
  }

  /** How much of the time the other shades are at work while one is, from 0 to 1. */
  double overlap() {
    double busy = Arrays.stream(players).mapToDouble(p -> p.now - p.totals[WAIT]).sum();
    return busy == 0 ? 1 : Math.clamp((busy / seconds() - 1) / (players.length - 1), 0, 1);
  }

  /** Each shade's seconds by phase. */
  double[][] totals() {
    return Arrays.stream(players).map(player -> player.totals).toArray(double[][]::new);
  }

  /** Each shade's seconds by superstep and phase; empty without tracing. */
  double[][] trace() {
    return Arrays.stream(players).map(player -> player.trace).toArray(double[][]::new);
  }

  private final class Player {
    private final int[] code;
    private final int end;
    private final ShadeModel model;
    private final double[] totals = new double[WorkerCounters.PHASES];
    private final double[] trace;
    private int[] marks = new int[16];
    private double[] markTimes = new double[16];
    private int published;
    private int at;
    private double now;
    private double lastClock;
    private double waited;

    /** Its time in moves since the last barrier. */
    private double moving;

    /** The same before each of its last two barriers; no shade is further ahead of another. */
    private final double[] movingBefore = new double[2];

    Player(Program.Shade shade, ShadeModel model, int tracedSupersteps) {
      code = shade.code();
      end = shade.stretches()[shade.stretches().length - 1];
      this.model = model;
      trace = new double[tracedSupersteps * WorkerCounters.PHASES];
    }

    /** Goes on until it must wait for a shade that is behind. Returns whether anything changed. */
    boolean advance() {
      int atBefore = at;
      int publishedBefore = published;
      while (at < end && step()) {
        at += Opcode.length(code, at);
      }
      return at > atBefore || published > publishedBefore;
    }

    private boolean step() {
      switch (code[at]) {
        case Opcode.BARRIER -> {
          return meet(code[at + 1]);
        }
        case Opcode.AWAIT -> {
          return await(players[code[at + 1]].timeOf(code[at + 2]));
        }
        case Opcode.PUBLISH -> {
          publish(code[at + 1]);
          now += delays.signal / 2;
        }
        case Opcode.CLOCK -> book(code[at + 1], code[at + 2]);
        default -> {
          double seconds = model.seconds(at);
          now += seconds;
          moving += code[at] == Opcode.COMPUTE ? 0 : seconds;
        }
      }
      return true;
    }

    private boolean meet(int mark) {
      if (publish(mark)) {
        movingBefore[published % 2] = moving;
        moving = 0;
      }
      double last = 0;
      double leastMoving = Double.POSITIVE_INFINITY;
      for (int other = 0; other < players.length && Double.isFinite(last); other++) {
        last = Math.max(last, players[other].timeOf(mark));
        leastMoving = Math.min(leastMoving, players[other].movingBefore[published % 2]);
      }
      if (Double.isFinite(last)) {
        // Of shades that move at once, one is by chance later than the mean.
        now = resumeAfter(last + delays.skew * leastMoving);
      }
      return Double.isFinite(last);
    }

    private boolean await(double time) {
      if (Double.isFinite(time)) {
        // Even a mark that is there must come from the other core's cache.
        double resumed = Math.max(now + delays.signal / 2, resumeAfter(time));
        waited += resumed - now;
        now = resumed;
      }
      return Double.isFinite(time);
    }

    private double resumeAfter(double time) {
      return time + delays.signal + (time - now > PATIENCE ? delays.wake.getAsDouble() : 0);
    }

    /** Returns whether the mark is new. */
    private boolean publish(int mark) {
      if (published > 0 && marks[published - 1] >= mark) {
        return false;
      }
      if (published == marks.length) {
        marks = Arrays.copyOf(marks, 2 * published);
        markTimes = Arrays.copyOf(markTimes, 2 * published);
      }
      marks[published] = mark;
      markTimes[published++] = now;
      return true;
    }

    /** When it published the mark or a later one; infinite if it has not yet. */
    private double timeOf(int mark) {
      int found = Arrays.binarySearch(marks, 0, published, mark);
      int index = found >= 0 ? found : -found - 1;
      return index < published ? markTimes[index] : Double.POSITIVE_INFINITY;
    }

    private void book(int superstep, int phase) {
      now += delays.clock;
      double spent = now - lastClock - waited;
      totals[phase] += spent;
      totals[WAIT] += waited;
      if (trace.length > 0) {
        trace[superstep * WorkerCounters.PHASES + phase] += spent;
        trace[superstep * WorkerCounters.PHASES + WAIT] += waited;
      }
      lastClock = now;
      waited = 0;
      model.endPhase();
    }
  }
}
