package dev.redblue.array;

import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Settings;
import dev.redblue.runtime.Sync;
import dev.redblue.scheduler.Schedulers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs random programs against their definitions. It has a main, for JVMs with other vector widths.
 */
final class RandomRuns {
  private RandomRuns() {}

  /** Takes the first seed, the number of programs, their largest extent, and perhaps a folder. */
  static void main(String[] arguments) {
    int first = Integer.parseInt(arguments[0]);
    List<String> faults =
        faults(
            first,
            Integer.parseInt(arguments[1]),
            Integer.parseInt(arguments[2]),
            arguments.length > 3 ? Path.of(arguments[3]) : null);
    System.out.println(faults.size() + " faults");
    faults.forEach(System.out::println);
  }

  static List<String> faults(int firstSeed, int count, int largest) {
    return faults(firstSeed, count, largest, null);
  }

  /** With a folder, the store and most arrays are files in it. */
  static List<String> faults(int firstSeed, int count, int largest, @Nullable Path folder) {
    List<String> faults = new ArrayList<>();
    try (RedBlue runtime =
        RedBlue.open(
            Settings.defaults()
                .withPinning(false)
                .withCluster(Boolean.getBoolean("redblue.test.cluster")))) {
      for (int seed = firstSeed; seed < firstSeed + count; seed++) {
        try {
          check(runtime, seed, largest, folder);
        } catch (RuntimeException e) {
          Throwable cause = e.getCause() == null ? e : e.getCause();
          faults.add(
              "seed "
                  + seed
                  + ": "
                  + e
                  + " at "
                  + Stream.of(cause.getStackTrace()).limit(6).toList());
        }
      }
    }
    return faults;
  }

  private static void check(RedBlue runtime, int seed, int largest, @Nullable Path folder) {
    RandomProgram random = new RandomProgram(seed, largest);
    SplittableRandom choices = new SplittableRandom(~seed);
    Array[] outputs = random.outputs.stream().map(RandomProgram.Value::array).toArray(Array[]::new);
    PlanOptions options =
        PlanOptions.defaults()
            .withCosts(100, 1000)
            .withShades(choices.nextInt(1, 1 + 8 / runtime.processes()))
            .withSync(Sync.values()[choices.nextInt(2)]);
    options = choices.nextInt(8) == 0 ? options.withScheduler(Schedulers.greedy()) : options;
    long bound = Long.MAX_VALUE;
    if (choices.nextInt(3) > 0) {
      bound =
          Fixtures.leastMemory(runtime, random.program, options, outputs)
              * (choices.nextBoolean() ? 1 : choices.nextInt(2, 30));
      options = options.withFastMemory(bound);
    }
    List<ArrayView> views =
        new ArrayList<>(random.inputs.stream().map(input -> input.view).toList());
    List<Buffer> results = new ArrayList<>();
    for (Array output : outputs) {
      results.add(new Buffer(output.type(), output.shape(), choices));
      views.add(results.getLast().view);
    }
    boolean spread = runtime.processes() > 1;
    if (folder != null && (!spread || choices.nextBoolean())) {
      options =
          spread ? options : options.withStoreFile(folder.resolve("store")).withMemory(64 << 20);
      for (int i = 0; i < random.inputs.size(); i++) {
        views.set(i, choices.nextInt(4) == 0 ? views.get(i) : random.inputs.get(i).moveTo(folder));
      }
      for (int i = 0; i < outputs.length; i++) {
        views.set(random.inputs.size() + i, results.get(i).moveTo(folder));
      }
    }
    try (ArrayPlan plan = random.program.plan(runtime, options, outputs)) {
      // The second run meets what the first left in memory.
      plan.iterate(choices.nextInt(1, 3), views.toArray(ArrayView[]::new));
      plan.run(views.toArray(ArrayView[]::new));
      require(plan.plan().fastMemoryPeak() <= bound, "fast memory exceeds its bound");
    }
    for (int i = 0; i < outputs.length; i++) {
      Plain expected = random.outputs.get(i).plain();
      double error = results.get(i).values().zip(expected, Plain.Complex::minus).largest();
      require(
          error <= (random.single ? 2e-3 : 1e-10) * Math.max(1, expected.largest()),
          outputs[i] + " is off by " + error);
      require(results.get(i).isFilledExactly(), outputs[i] + " was written beside its elements");
    }
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException(otherwise);
    }
  }
}
