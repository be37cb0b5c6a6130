package dev.redblue.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Schedulers;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import net.openhft.chronicle.hash.impl.SizePrefixedBlob;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** With the arena in the settings, a store file is on the disk. */
@ParameterizedClass
@EnumSource(Store.class)
class CheckpointTest {
  private static final int LINKS = 40;
  private static final int LENGTH = 2000;

  private final List<String> log = new ArrayList<>();
  private final Store kind;
  @AutoClose private final RedBlue runtime;
  private final AtomicInteger calls = new AtomicInteger();
  private final TaskGraph chain = new TaskGraph();
  private final Map<Node, double[]> inputs =
      Map.of(chain.input("start", LENGTH), new SplittableRandom(1).doubles(LENGTH).toArray());
  private volatile int failingCall = -1;
  @TempDir Path folder;
  private Path store;
  private PlanOptions options;

  CheckpointTest(Store kind) {
    this.kind = kind;
    runtime = RedBlue.open(Settings.defaults().withStore(kind).withLog(log::add));
  }

  @BeforeEach
  void buildChain() {
    for (int link = 0; link < LINKS; link++) {
      chain.node("link" + link, LENGTH, this::addOne, chain.nodes().getLast());
    }
    store = folder.resolve("store");
    options =
        Plans.greedy(2, 40_000)
            .withScheduler(Schedulers.baseline())
            .withStoreFile(store)
            .withCheckpoints(8);
  }

  private void addOne(Kernel.Inputs in, Kernel.Output out) {
    if (calls.incrementAndGet() == failingCall) {
      throw new IllegalStateException("the run dies here");
    }
    for (int i = 0; i < LENGTH; i++) {
      out.set(i, in.get(0, i) + 1);
    }
  }

  private double[] run(PlanOptions chosen, Map<Node, double[]> values) {
    calls.set(0);
    try (Plan plan = runtime.plan(chain, chosen)) {
      return plan.run(values).get(chain.nodes().getLast());
    }
  }

  private void dieAt(int call) {
    failingCall = call;
    assertThatThrownBy(() -> run(options, inputs)).isInstanceOf(RunException.class);
    failingCall = -1;
  }

  private void resumingIsRefused(String words) {
    assertThatThrownBy(() -> run(options.withResume(true), inputs))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(words);
  }

  @Test
  void resumedRunRepeatsAtMostOneStretch() {
    double[] expected = run(Plans.greedy(1, 40_000), inputs);
    dieAt(33);
    assertThat(run(options.withResume(true), inputs)).isEqualTo(expected);
    assertThat(calls.get()).isBetween(LINKS - 32, LINKS - 32 + LINKS / 8);
    assertThat(run(options.withResume(true), inputs)).isEqualTo(expected);
    assertThat(calls).hasValue(0);
  }

  @Test
  @Timeout(30)
  void runKilledWhileResumingResumesAgain() throws IOException {
    assumeTrue(kind == Store.CHRONICLE);
    double[] expected = run(Plans.greedy(1, 40_000), inputs);
    dieAt(20);
    try (RandomAccessFile file = new RandomAccessFile(store.toFile(), "rw")) {
      // What Chronicle Map leaves in the header when it is killed in its recovery.
      file.seek(SizePrefixedBlob.SIZE_WORD_OFFSET);
      int size = file.readInt();
      file.seek(SizePrefixedBlob.SIZE_WORD_OFFSET);
      file.writeInt(size | Integer.reverseBytes(SizePrefixedBlob.NOT_COMPLETE));
    }
    assertThat(run(options.withResume(true), inputs)).isEqualTo(expected);
    assertThat(calls.get()).isLessThan(LINKS);
  }

  @Test
  void storeKeepsItsKindWhateverTheSettingsSay() {
    double[] expected = run(Plans.greedy(1, 40_000), inputs);
    dieAt(33);
    calls.set(0);
    Store other = kind == Store.ARENA ? Store.CHRONICLE : Store.ARENA;
    try (RedBlue second = RedBlue.open(Settings.defaults().withStore(other).withLog(log::add))) {
      assertThat(second.memory(options.withResume(true)).isPresent())
          .isEqualTo(kind == Store.ARENA);
      assertThat(
              second.plan(chain, options.withResume(true)).run(inputs).get(chain.nodes().getLast()))
          .isEqualTo(expected);
    }
    assertThat(calls.get()).isLessThan(LINKS / 2);
  }

  @Test
  void resumingWithoutAStoreStartsAfresh() {
    run(options.withResume(true), inputs);
    assertThat(calls).hasValue(LINKS);
    assertThat(log).singleElement().asString().contains("from the beginning");
  }

  @Test
  void randomPlansRunInStretches() {
    for (int seed = 0; seed < 12; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      RandomTasks tasks = new RandomTasks(random, 40, 100, false);
      PlanOptions erratic =
          options
              .withFastMemory(tasks.graph.leastFastMemory())
              .withScheduler(problem -> ErraticScheduler.schedule(problem, random))
              .withSending(Rules.Sending.values()[seed % 2])
              .withSync(Sync.values()[seed / 2 % 2]);
      for (boolean resume : new boolean[] {false, true}) {
        try (Plan plan = runtime.plan(tasks.graph, erratic.withResume(resume))) {
          plan.load(tasks.feed());
          plan.run();
          assertThat(tasks.read(plan)).as("seed %d", seed).isDeepEqualTo(tasks.expected());
        }
      }
    }
  }

  @Test
  void otherInputsAreRefused() {
    dieAt(20);
    Map<Node, double[]> zeros = Map.of(chain.nodes().getFirst(), new double[LENGTH]);
    assertThatThrownBy(() -> run(options.withResume(true), zeros))
        .hasMessageContaining("other inputs: node start");
  }

  @Test
  void anotherPlansStoreIsRefused() {
    dieAt(20);
    chain.node("more", 1, (_, _) -> {}, chain.nodes().getLast());
    resumingIsRefused("another plan");
  }

  @Test
  void anotherVersionsStoreIsRefused() {
    chain.version("adds one");
    dieAt(20);

    chain.version("adds two");
    resumingIsRefused("it has the version 'adds one', and this graph has 'adds two'");
    chain.version("adds one");
    run(options.withResume(true), inputs);
    assertThat(calls.get()).isLessThan(LINKS);
  }

  @Test
  void otherFamiliesAndSlicesAreRefused() {
    runPart("512 bits", 1, options);
    runPart("512 bits", 1, options.withResume(true));

    assertThatThrownBy(() -> runPart("256 bits", 1, options.withResume(true)))
        .hasMessageContaining("other kernels");
    assertThatThrownBy(() -> runPart("512 bits", 2, options.withResume(true)))
        .hasMessageContaining("another plan");
  }

  private void runPart(String family, int from, PlanOptions chosen) {
    record Blank(String family) implements RawKernel {
      @Override
      public void compute(Frame frame) {}
    }
    TaskGraph graph = new TaskGraph();
    graph.slice("part", graph.rawNode("whole", 4, new Blank(family)), from, 2);
    try (Plan plan = runtime.plan(graph, chosen)) {
      plan.run();
    }
  }

  @Test
  void usersFilesBesideTheStoreAreLeftAlone() throws IOException {
    for (String suffix : List.of("draft", "lock", "plan", "checkpoint")) {
      Path own = Files.writeString(folder.resolve("store." + suffix), "a year's results");
      run(options.withCheckpoints(0), inputs);
      if (suffix.equals("plan") || suffix.equals("checkpoint")) {
        assertThatThrownBy(() -> run(options, inputs)).hasMessageContaining("store." + suffix);
      } else {
        run(options, inputs);
      }

      assertThat(own).hasContent("a year's results");
      assertThat(store).exists();
      run(options.withCheckpoints(0), inputs);
      Files.delete(own);
    }
  }

  @Test
  void savedPlanIsNotTakenForAStores() throws IOException {
    Path saved = folder.resolve("store.plan");
    runtime.plan(chain, Plans.greedy(1, 40_000)).save(saved);
    String text = Files.readString(saved);

    run(options.withCheckpoints(0), inputs);
    assertThatThrownBy(() -> run(options, inputs)).hasMessageContaining("store.plan");
    assertThat(saved).hasContent(text);
  }

  @Test
  void anotherRunsStoreIsRefused() throws IOException {
    run(options, Map.of(chain.nodes().getFirst(), new double[LENGTH]));
    Path other = Files.move(store, folder.resolve("other"));
    dieAt(20);
    Files.move(other, store, StandardCopyOption.REPLACE_EXISTING);
    resumingIsRefused("another run");
  }

  @Test
  void shortenedFilesAreRefused() throws IOException {
    for (String name : List.of("store", "store.checkpoint", "store.plan")) {
      dieAt(20);
      try (RandomAccessFile file = new RandomAccessFile(folder.resolve(name).toFile(), "rw")) {
        file.setLength(file.length() * 2 / 3);
      }
      resumingIsRefused("damaged");
    }
  }

  @Test
  void damageAnywhereIsRefusedOrHarmless() throws IOException {
    double[] expected = run(options, inputs);
    SplittableRandom random = new SplittableRandom(3);
    int refusals = 0;
    for (int trial = 0; trial < Integer.getInteger("redblue.damages", 25); trial++) {
      Files.delete(store);
      dieAt(20);
      Path victim = trial % 5 == 0 ? folder.resolve("store.checkpoint") : store;
      try (RandomAccessFile file = new RandomAccessFile(victim.toFile(), "rw")) {
        byte[] noise = new byte[1 << random.nextInt(7)];
        random.nextBytes(noise);
        file.seek(random.nextLong(Math.min(file.length() - 64, 1L << random.nextInt(10, 18))));
        file.write(noise);
      }
      try {
        assertThat(run(options.withResume(true), inputs)).isEqualTo(expected);
      } catch (InputException refusal) {
        assertThat(refusal).hasMessageContaining(store.toString());
        refusals++;
      }
    }
    assertThat(refusals).isGreaterThan(5);
  }

  @Test
  void fileThatIsNoStoreIsLeftAlone() throws IOException {
    Files.writeString(store, "a year's results");
    assertThatThrownBy(() -> run(options, inputs)).hasMessageContaining("no store");
    assertThat(folder.toFile().list()).containsExactly("store");
    assertThat(store).hasContent("a year's results");
  }

  @Test
  void storeServesOnePlanAtATime() {
    try (Plan first = runtime.plan(chain, options)) {
      first.run(inputs);
      assertThatThrownBy(() -> run(options, inputs)).hasMessageContaining("in use");
    }
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("store", "store.plan", "store.checkpoint");
  }
}
