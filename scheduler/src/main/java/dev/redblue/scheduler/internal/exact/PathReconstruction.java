package dev.redblue.scheduler.internal.exact;

import static dev.redblue.scheduler.internal.exact.StateSpace.COMPUTING;
import static dev.redblue.scheduler.internal.exact.StateSpace.PHASE;
import static dev.redblue.scheduler.internal.exact.StateSpace.RED;
import static dev.redblue.scheduler.internal.exact.StateSpace.SAVING;
import static dev.redblue.scheduler.internal.exact.StateSpace.TURN;

import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Strategy;
import dev.redblue.scheduler.internal.CountingSort;
import dev.redblue.scheduler.internal.StrategyDraft;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Turns a path of configurations back into moves, undoing the sorting of shades. */
final class PathReconstruction {
  private final StateSpace game;
  private final StrategyDraft draft;
  private int[] shadeAt;
  private int superstep;

  private record Transition(long[] state, double cost, int node, int origin) {}

  private PathReconstruction(StateSpace game) {
    this.game = game;
    draft = new StrategyDraft(game.problem);
    shadeAt = CountingSort.identity(game.shades);
  }

  static Strategy of(StateSpace game, List<long[]> path) {
    PathReconstruction replay = new PathReconstruction(game);
    for (int i = 1; i < path.size(); i++) {
      replay.step(path.get(i - 1), path.get(i));
    }
    return replay.draft.finish();
  }

  private void step(long[] from, long[] to) {
    List<Transition> matches = new ArrayList<>();
    game.expand(
        from,
        (state, cost, node, origin) -> {
          if (Arrays.equals(game.sorted(state.clone()), to)) {
            matches.add(new Transition(state, cost, node, origin));
          }
        });
    Transition taken = Collections.min(matches, Comparator.comparingDouble(Transition::cost));
    if (taken.node() != StateSpace.PASS) {
      record(from[PHASE], shadeAt[(int) from[TURN]], taken);
    }
    if (to[PHASE] < from[PHASE]) {
      superstep++;
    }
    if (!Arrays.equals(taken.state(), to)) {
      shadeAt =
          IntStream.range(0, game.shades)
              .boxed()
              .sorted(Comparator.comparingLong(place -> taken.state()[RED + place]))
              .mapToInt(place -> shadeAt[place])
              .toArray();
    }
  }

  private void record(long phase, int shade, Transition taken) {
    if (phase == COMPUTING || phase == SAVING) {
      draft.add(superstep, shade, phase == SAVING ? Move.SAVE : Move.COMPUTE, taken.node());
    } else if (taken.origin() == game.shades) {
      draft.add(superstep, shade, Move.LOAD, taken.node());
    } else {
      draft.send(superstep, shadeAt[taken.origin()], shade, taken.node());
    }
  }
}
