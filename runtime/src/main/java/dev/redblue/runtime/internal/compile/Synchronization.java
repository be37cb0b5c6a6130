package dev.redblue.runtime.internal.compile;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.Sync;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Strategy;
import java.util.BitSet;
import java.util.Objects;

/**
 * Decides where shades wait for each other.
 *
 * <p>Under supersteps that is one barrier in each. In relaxed mode a shade publishes rising marks,
 * taken from the numbers of its moves. A load or receive awaits the mark of the move that feeds it;
 * a save or send into a recycled place awaits the end of the last superstep that could have read
 * the old value. Every wait is for something earlier in the strategy, so none can deadlock.
 */
final class Synchronization {
  private final Strategy strategy;
  private final TrafficAnalysis traffic;
  private final boolean relaxed;
  private final BitSet awaitedSupersteps = new BitSet();

  Synchronization(Strategy strategy, TrafficAnalysis traffic, Sync sync) {
    this.strategy = strategy;
    this.traffic = traffic;
    relaxed = sync == Sync.RELAXED;
    for (int step = ReusePolicy.RELAXED_REST; relaxed && step < strategy.supersteps(); step++) {
      for (int move = strategy.start(step); move < strategy.start(step + 1); move++) {
        if (overwrites(move)) {
          awaitedSupersteps.set(step - ReusePolicy.RELAXED_REST);
        }
      }
    }
  }

  /** The mark of a shade that has finished all supersteps before this one. */
  int markBefore(int superstep) {
    return (relaxed ? strategy.start(superstep) : superstep) + 1;
  }

  private static int markAfter(int move) {
    return move + 2;
  }

  private boolean overwrites(int move) {
    return switch (strategy.move(move)) {
      case SAVE -> traffic.slow.recycled().get(strategy.node(move));
      case SEND -> traffic.mailbox.recycled().get(parcel(move));
      default -> false;
    };
  }

  int parcel(int move) {
    return Objects.requireNonNull(traffic.parcelOfMove.get(move));
  }

  /** Writes one shade's waits, leaving out those that an earlier wait implies. */
  final class Waits {
    private final int shade;
    private final CodeWriter code;
    private final int[] seen = new int[strategy.machine().shades()];

    Waits(int shade, CodeWriter code) {
      this.shade = shade;
      this.code = code;
    }

    void before(int move, int superstep) {
      if (!relaxed) {
        return;
      }
      if (overwrites(move)) {
        for (int other = 0; other < seen.length; other++) {
          await(other, markBefore(superstep - ReusePolicy.RELAXED_REST + 1));
        }
      }
      int source =
          switch (strategy.move(move)) {
            case LOAD -> traffic.firstSave[strategy.node(move)];
            case RECEIVE -> traffic.sends.get(parcel(move));
            default -> TrafficAnalysis.NONE;
          };
      if (source != TrafficAnalysis.NONE) {
        await(strategy.shade(source), markAfter(source));
      }
    }

    void after(int move) {
      if (relaxed && (traffic.awaitedSaves.get(move) || strategy.move(move) == Move.SEND)) {
        code.add(Opcode.PUBLISH, markAfter(move));
      }
    }

    void barrier(int superstep) {
      if (!relaxed && seen.length > 1) {
        code.add(Opcode.BARRIER, markBefore(superstep + 1)).clock(superstep, Phase.WAIT);
      }
    }

    void end(int superstep) {
      if (awaitedSupersteps.get(superstep) && seen.length > 1) {
        code.add(Opcode.PUBLISH, markBefore(superstep + 1));
      }
    }

    private void await(int other, int mark) {
      if (other != shade && mark > seen[other]) {
        seen[other] = mark;
        code.add(Opcode.AWAIT, other, mark);
      }
    }
  }
}
