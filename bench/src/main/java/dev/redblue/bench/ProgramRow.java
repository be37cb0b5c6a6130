package dev.redblue.bench;

import dev.redblue.array.ArrayPlan;
import dev.redblue.array.ArrayView;
import dev.redblue.cli.Units;
import dev.redblue.kernels.support.VectorPath;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * A whole array program beside a sequence of library calls, from arrays to arrays.
 *
 * @param slowMemoryLimit the bytes that the plan should stay within, or 0
 */
record ProgramRow(
    String name,
    String title,
    List<Case> cases,
    Target target,
    long slowMemoryLimit,
    IntFunction<Computation> computation)
    implements Row {
  static final String MOVED = "moved";
  static final String MOVED_ONE_AT_A_TIME = "movedOneAtATime";
  static final String PLANNING = "planning";
  static final String SLOW_MEMORY = "slowMemory";

  private static final int PLANNING_LIMIT_SECONDS = 3;

  @Override
  public List<String> contenders() {
    return Stream.concat(Stream.of(target.ours()), target.peers().stream()).toList();
  }

  @Override
  public List<Target> targets() {
    return List.of(target);
  }

  /**
   * A vector loop that the JIT has not yet optimised allocates, which would flatter the other side.
   */
  @Override
  public boolean countsAllocation() {
    return true;
  }

  @Override
  public void enter(Match match, int size) {
    Computation chosen = computation.apply(size);
    Values ours = enterOurs(match, chosen.steps());
    for (Computation.Peer peer : chosen.peers(match, match.own(Arena.ofShared()))) {
      // The second run shows that the first spoilt no input.
      peer.run().run();
      peer.run().run();
      ours.requireAgreement("RedBlue and " + peer.name(), peer.result());
      match.add(peer.name(), peer.run());
    }
  }

  private Values enterOurs(Match match, Steps steps) {
    Settings settings = Settings.defaults().withProfile(scratchProfile(match));
    try (RedBlue calibrating = RedBlue.open(settings)) {
      steps.plan(calibrating, PlanOptions.defaults()).close();
      if (calibrating.calibration().underLoad()) {
        match.note("the machine was busy, so the planning time includes measuring it again");
      }
    }
    RedBlue runtime = match.own(RedBlue.open(settings));
    long start = System.nanoTime();
    ArrayPlan plan = steps.plan(runtime, PlanOptions.defaults());
    double planning = (System.nanoTime() - start) / 1e9;

    Values result = steps.newResult();
    ArrayView[] arguments = steps.arguments(result);
    plan.run(arguments);
    match.add(target.ours(), () -> plan.run(arguments));
    match.note(describe(plan));
    match.figure(PLANNING, () -> planning);
    match.figure(SLOW_MEMORY, () -> (double) plan.plan().slowMemoryPeak());
    match.figure(MOVED, () -> (double) Steps.movedBytes(plan.run(arguments)));
    match.figure(
        MOVED_ONE_AT_A_TIME,
        () -> {
          Values stepwise = steps.newResult();
          long moved = steps.runOneAtATime(runtime, PlanOptions.defaults(), stepwise);
          result.requireAgreement("one plan and a plan for each step", stepwise.segment());
          return (double) moved;
        });
    return result;
  }

  private static Path scratchProfile(Match match) {
    try {
      Path folder = Files.createTempDirectory("redblue-bench");
      match.own(
          () -> {
            try (Stream<Path> files = Files.list(folder)) {
              for (Path file : files.toList()) {
                Files.delete(file);
              }
            }
            Files.delete(folder);
          });
      return folder.resolve("profile");
    } catch (IOException e) {
      throw new UncheckedIOException("found no place for a profile", e);
    }
  }

  private static String describe(ArrayPlan plan) {
    return "RedBlue: %s, k = %d, %s of fast memory"
        .formatted(
            VectorPath.CHOSEN.describe(),
            plan.plan().strategy().machine().shades(),
            Units.bytes(plan.plan().fastMemoryPeak()));
  }

  @Override
  public List<String> conclude(List<Outcome> outcomes) {
    List<String> lines = new ArrayList<>();
    for (Outcome outcome : outcomes) {
      lines.add(
          "%s: moves %s, against %s one step at a time"
              .formatted(
                  outcome.measured().label(),
                  Units.bytes((long) outcome.figure(MOVED)),
                  Units.bytes((long) outcome.figure(MOVED_ONE_AT_A_TIME))));
      double planning = outcome.figure(PLANNING);
      lines.add(
          "%s: planned in %s, target %d s %s"
              .formatted(
                  outcome.measured().label(),
                  Units.seconds(planning),
                  PLANNING_LIMIT_SECONDS,
                  verdict(planning <= PLANNING_LIMIT_SECONDS)));
      if (slowMemoryLimit > 0) {
        long taken = (long) outcome.figure(SLOW_MEMORY);
        lines.add(
            "%s: %s of slow memory, target %s %s"
                .formatted(
                    outcome.measured().label(),
                    Units.bytes(taken),
                    Units.bytes(slowMemoryLimit),
                    verdict(taken <= slowMemoryLimit)));
      }
    }
    return lines;
  }

  private static String verdict(boolean reached) {
    return reached ? "reached" : "missed";
  }
}
