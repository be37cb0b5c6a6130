package dev.redblue.scheduler.internal.construct;

import static dev.redblue.scheduler.internal.construct.ReadyBundles.EVERYONE;
import static dev.redblue.scheduler.internal.construct.ReadyBundles.NONE;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Problem;
import dev.redblue.scheduler.internal.construct.ListSchedulerSettings.Dial;
import dev.redblue.scheduler.support.IntList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * List scheduling that knows about memory and barriers. The shade that has spent least in the
 * superstep takes the {@linkplain Bundles bundle} that suits it best, among the most urgent and
 * those near its latest work. The superstep ends once enough shades are full or have run dry.
 */
final class ListScheduler {
  private static final int MOST_CANDIDATES = 32;
  private static final int LEAST_CANDIDATES = 3;

  /** Candidates times edges. It narrows the choice in a very large graph. */
  private static final int SCAN_BUDGET = 8_000_000;

  private final Problem problem;
  private final Graph graph;
  private final ListSchedulerSettings settings;
  private final int shades;
  private final Bundles bundles;
  private final ReadyBundles frontier;
  private final LocalityScore locality;
  private final UnreadValues unreadValues;
  private final boolean[] isBottleneck;
  private final double urgency;

  /** How many urgent bundles a shade looks at, and how many nearby ones. */
  private final int candidates;

  /** For each value, how many of its first readers are known to be computed. */
  private final int[] readersDone;

  private final boolean[] done;

  /** For each shade, a ring of bundles that read what it has lately touched. */
  private final int[][] nearby;

  private final int[] suggestions;
  private final double[] spent;
  private final IntList taskNodes = new IntList();
  private final IntList taskShades = new IntList();
  private int remaining;

  private ListScheduler(Problem problem, Priorities priorities, ListSchedulerSettings settings) {
    this.problem = problem;
    this.settings = settings;
    graph = problem.graph();
    shades =
        (int)
            Math.round(
                StrictMath.pow(
                    problem.machine().shades(), Math.min(1, 5 * settings.get(Dial.SHADES))));
    bundles =
        Bundles.ofCheapNodes(problem, priorities.depthFirst, settings.between(Dial.BUNDLE, 2, 64));
    unreadValues = new UnreadValues(problem, settings.between(Dial.UNREAD, 1.0 / 32, 1));
    frontier = new ReadyBundles(problem, bundles, freshLast(priorities));
    locality = new LocalityScore(problem, bundles, shades, settings);
    isBottleneck = priorities.isBottleneck;
    candidates = Math.clamp(SCAN_BUDGET / (1 + graph.edges()), LEAST_CANDIDATES, MOST_CANDIDATES);
    urgency = settings.between(Dial.URGENCY, 0.03, 5) / candidates;
    readersDone = new int[graph.nodes()];
    done = new boolean[graph.nodes()];
    remaining = priorities.depthFirst.length;
    nearby = new int[shades][candidates];
    suggestions = new int[shades];
    spent = new double[shades];
  }

  static TaskSequence sequence(
      Problem problem, Priorities priorities, ListSchedulerSettings settings) {
    ListScheduler run = new ListScheduler(problem, priorities, settings);
    while (run.remaining > 0) {
      run.frontier.passBarrier();
      run.locality.passBarrier();
      if (settings.get(Dial.MIRROR) > 0.5) {
        run.mirrorBottlenecks();
      }
      run.fillSuperstep();
    }
    TaskSequence sequence = new TaskSequence(run.taskNodes.toArray(), run.taskShades.toArray());
    boolean hasCopies = sequence.nodes.length > priorities.depthFirst.length;
    return hasCopies ? sequence.withoutIdleCopies(problem) : sequence;
  }

  /** Many fresh bundles would hide their readers, so they queue behind all others. */
  private int[] freshLast(Priorities priorities) {
    int[] chosen = priorities.pick(settings.get(Dial.PRIORITY));
    int[] fresh = Arrays.stream(priorities.depthFirst).filter(v -> bundles.isFresh[v]).toArray();
    if (fresh.length <= unreadValues.limit()) {
      return chosen;
    }
    IntStream others = Arrays.stream(chosen).filter(v -> !bundles.isFresh[v]);
    return IntStream.concat(others, Arrays.stream(fresh)).toArray();
  }

  /** Computing a bottleneck everywhere spares the barrier that would spread its value. */
  private void mirrorBottlenecks() {
    int bundle = frontier.first();
    for (int seen = 0; bundle != NONE && seen < 4 * candidates; seen++) {
      if (mayMirror(bundle)) {
        for (int shade = 0; shade < shades; shade++) {
          compute(bundle, shade);
        }
        frontier.complete(bundle, EVERYONE);
        seen = 0;
        bundle = frontier.first();
      } else {
        bundle = frontier.next(bundle);
      }
    }
  }

  private boolean mayMirror(int bundle) {
    boolean may = isBottleneck[bundle];
    for (int i = bundles.firstMember[bundle]; may && i < bundles.firstMember[bundle + 1]; i++) {
      may = problem.mayRecompute(bundles.members[i]);
    }
    return may;
  }

  private void fillSuperstep() {
    Arrays.fill(spent, 0);
    double loadCost = problem.machine().g() * settings.get(Dial.LOADS);
    double overtime = 2 * settings.get(Dial.OVERTIME);
    double most = 0;
    double limit = Double.POSITIVE_INFINITY;
    for (int dry = 0; dry < shades; ) {
      int shade = 0;
      for (int other = 1; other < shades; other++) {
        shade = spent[other] < spent[shade] ? other : shade;
      }
      if (dry > settings.get(Dial.PATIENCE) * (shades - 1) && frontier.hasSurplus()) {
        limit = Math.min(limit, most + overtime * problem.machine().latency());
      }
      int bundle = choose(shade, most == 0);
      if (bundle == NONE || (most > 0 && spent[shade] + (double) bundles.work[bundle] > limit)) {
        spent[shade] = Double.POSITIVE_INFINITY;
        dry++;
        continue;
      }
      spent[shade] +=
          Math.max(1, (double) bundles.work[bundle]) + loadCost * compute(bundle, shade);
      most = Math.max(most, spent[shade]);
      frontier.complete(bundle, shade);
      suggestReaders(bundle, shade);
      for (int i = bundles.firstInput[bundle];
          candidates > LEAST_CANDIDATES && i < bundles.firstInput[bundle + 1];
          i++) {
        suggestReaders(bundles.inputs[i], shade);
      }
    }
  }

  private int choose(int shade, boolean mustChoose) {
    boolean mayBeFresh = mustChoose || !unreadValues.isFull();
    int best = NONE;
    double lowest = Double.POSITIVE_INFINITY;
    int open = 0;
    int next = frontier.first();
    for (int seen = 0; next != NONE && open < candidates && seen < 4 * candidates; seen++) {
      if (frontier.isOpenTo(next, shade) && (mayBeFresh || !bundles.isFresh[next])) {
        double score = locality.distance(next, shade) + urgency * open++;
        best = score < lowest ? next : best;
        lowest = Math.min(lowest, score);
      }
      next = frontier.next(next);
    }
    for (int i = 0; next != NONE && i < Math.min(candidates, suggestions[shade]); i++) {
      int bundle = nearby[shade][i];
      if (frontier.isOpenTo(bundle, shade) && (mayBeFresh || !bundles.isFresh[bundle])) {
        double score = locality.distance(bundle, shade) + urgency * open;
        best = score < lowest ? bundle : best;
        lowest = Math.min(lowest, score);
      }
    }
    return best;
  }

  /** Returns the traffic that the shade probably loads for it. */
  private double compute(int bundle, int shade) {
    for (int i = bundles.firstMember[bundle]; i < bundles.firstMember[bundle + 1]; i++) {
      int node = bundles.members[i];
      taskNodes.add(node);
      taskShades.add(shade);
      if (!done[node]) {
        done[node] = true;
        unreadValues.computed(node);
        remaining--;
      }
    }
    return locality.place(bundle, shade);
  }

  private void suggestReaders(int value, int shade) {
    int readers = graph.outDegree(value);
    while (readersDone[value] < readers && done[graph.consumer(value, readersDone[value])]) {
      readersDone[value]++;
    }
    for (int i = readersDone[value];
        i < Math.min(readers, readersDone[value] + 1 + candidates / 4);
        i++) {
      int reader = bundles.root[graph.consumer(value, i)];
      if (frontier.isOpenTo(reader, shade)) {
        nearby[shade][suggestions[shade]++ % candidates] = reader;
      }
    }
  }
}
