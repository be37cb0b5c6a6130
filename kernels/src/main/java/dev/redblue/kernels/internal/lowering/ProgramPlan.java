package dev.redblue.kernels.internal.lowering;

import dev.redblue.array.Layout;
import dev.redblue.array.Shape;
import dev.redblue.array.Window;
import dev.redblue.kernels.internal.layout.StridedArray;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.kernels.support.VectorPath;
import dev.redblue.runtime.Candidate;
import dev.redblue.runtime.Node;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.support.CandidateDetails;
import dev.redblue.runtime.support.DiskBudget;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Scheduler;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A planned program, with the transfers between its graph and arrays. Any thread may use it. */
public final class ProgramPlan {
  /** For a plan that is not worth measuring the machine for. */
  public static final PlanOptions UNMEASURED =
      PlanOptions.defaults().withPlanningTime(Duration.ZERO);

  /** It rises whenever the graphs, the kernels or the transfers change what a store holds. */
  private static final int LAYOUT_VERSION = 4;

  /** Under a bound on memory, constants are folded only if their results fit it so many times. */
  private static final int FOLDS_IN_MEMORY = 16;

  private static final AtomicBoolean MENTIONED = new AtomicBoolean();

  private final Analysis analysis;
  private final TiledProgram tiled;
  private final Plan plan;

  /** By the graph's numbers: what an input holds, and what is taken from an output. */
  private final TileReader.@Nullable Given[] given;

  private final List<List<Lowering.Taken>> taken = new ArrayList<>();
  private final Map<Term, Integer> inputIndex = new HashMap<>();

  /**
   * How to plan.
   *
   * @param description the program in a few words, which differ between programs
   * @param tileSize the tile size, if the user named one
   * @param variants how many tilings to try at most
   * @param inspectors gives what its runs will show some inputs' tiles to
   */
  public record Settings(
      String description,
      PlanOptions options,
      OptionalInt tileSize,
      int variants,
      Function<List<MemorySegment>, Optional<Inspector>> inspectors) {
    /** For a program whose inputs nothing inspects. */
    public Settings(String description, PlanOptions options, OptionalInt tileSize, int variants) {
      this(description, options, tileSize, variants, _ -> Optional.empty());
    }
  }

  /** Looks at each tile of an input as it arrives in fast memory. */
  public interface Inspector {
    /** Throws if the tile is unfit. Several workers call it at once. */
    void inspect(Window window, Layout layout, double[] memory, int at);
  }

  /** Folds the program's constants, and plans the rest. */
  public static ProgramPlan of(RedBlue runtime, Program program, Settings settings) {
    mentionScalarKernels();
    runtime.memory(settings.options).ifPresent(memory -> requireRoomForTables(program, memory));
    return new ProgramPlan(
        runtime, new Analysis(program, fold(runtime, program, settings)), settings);
  }

  /** Tables are made only once they are known to fit. */
  private static void requireRoomForTables(Program program, long memory) {
    long held = 0;
    long making = 0;
    for (Term term : Term.reachable(program.results(), _ -> false)) {
      if (term.kind instanceof Term.Constant constant) {
        held += term.elements() * term.type.bytes();
        making = Math.max(making, constant.scratchBytes());
      }
    }
    long needed = DiskBudget.ofConstants(held) + DiskBudget.ofPlanning(making);
    if (needed > memory) {
      throw new InputException(
          "%d bytes of memory are too few for this plan, which needs %d for its constants and tables alone"
              .formatted(memory, needed));
    }
  }

  /** Says once in a process which flag is missing. */
  private static void mentionScalarKernels() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()
        && !MENTIONED.getAndSet(true)) {
      System.getLogger("dev.redblue.kernels")
          .log(System.Logger.Level.INFO, "RedBlue's kernels are " + VectorPath.CHOSEN.describe());
    }
  }

  private ProgramPlan(RedBlue runtime, Analysis analysis, Settings settings) {
    this.analysis = analysis;
    Map<Integer, List<Candidate>> candidates = new HashMap<>();
    Map<TaskGraph, TiledProgram> tried = new HashMap<>();
    plan =
        runtime.planFastest(
            shades ->
                candidates.computeIfAbsent(
                    shades, _ -> candidates(runtime, analysis, settings, shades, tried)),
            settings.options);
    tiled = Objects.requireNonNull(tried.get(plan.taskGraph()));
    given = new TileReader.Given[tiled.graph.size()];
    for (int node = 0; node < given.length; node++) {
      given[node] = tiled.given.get(node);
      taken.add(tiled.outputs.getOrDefault(node, List.of()));
    }
    analysis.program.inputs().forEach(input -> inputIndex.put(input, inputIndex.size()));
    tried.clear();
    candidates
        .values()
        .removeIf(list -> list.stream().noneMatch(each -> each.graph() == tiled.graph));
  }

  private static List<Candidate> candidates(
      RedBlue runtime,
      Analysis analysis,
      Settings settings,
      int shades,
      Map<TaskGraph, TiledProgram> tried) {
    OptionalLong memory = runtime.memory(settings.options);
    Request request =
        new Request(
            shades,
            runtime.cacheBytes(),
            settings.options.fastMemory(),
            settings.tileSize,
            0,
            memory);
    Tilings tilings = new Tilings(analysis, settings.description);
    List<Candidate> candidates = new ArrayList<>();
    for (TiledProgram each :
        memory.isPresent() && request.memoryBound().isEmpty()
            ? List.of(tilings.onDisk(request, memory.getAsLong()))
            : tilings.of(request, memory.isPresent() ? 1 : settings.variants)) {
      VectorPath path = VectorPath.CHOSEN;
      each.graph.version(
          ("redblue: " + settings.description + "; layout " + LAYOUT_VERSION)
              + ("; tile " + each.wishes.tileSize + "; " + path.bits() + "-bit kernels")
              + (path.fused() ? " with FMA" : ""));
      tried.put(each.graph, each);
      Scheduler hints =
          new CandidateDetails(
              each.hints,
              new ZeroArrays(each, analysis, settings.inspectors),
              memory.isEmpty() ? null : new ExpectedFiles(each, analysis.program),
              memory.isEmpty() ? 0 : tilings.heldBytes(each));
      candidates.add(new Candidate(each.graph, hints, each.fastMemory()));
    }
    return candidates;
  }

  private static Map<Term, StridedArray> fold(RedBlue runtime, Program program, Settings settings) {
    List<Term> terms = ConstantFolding.terms(program);
    if (!terms.isEmpty()
        && Tilings.bytes(terms)
            > runtime.memory(settings.options).orElse(Long.MAX_VALUE) / FOLDS_IN_MEMORY) {
      return Map.of();
    }
    Map<Term, StridedArray> values = new LinkedHashMap<>();
    for (Term term : terms) {
      var segment = Arena.ofAuto().allocate(term.elements() * term.type.bytes(), Long.BYTES);
      values.put(
          term,
          StridedArray.dense(term.label(), segment, term.type, Shape.of(term.rows, term.columns)));
    }
    if (!terms.isEmpty()) {
      Analysis constants =
          new Analysis(new Program(List.of(), terms, new LinkedHashMap<>()), Map.of());
      PlanOptions options =
          UNMEASURED.withShades(settings.options.shades().orElse(runtime.shades()));
      ProgramPlan once =
          new ProgramPlan(
              runtime,
              constants,
              new Settings(settings.description, options, settings.tileSize, 1));
      try (Plan plan = once.plan) {
        plan.run(once.feed(List.of(), _ -> null), once.drain(List.copyOf(values.values())));
      }
    }
    return values;
  }

  /** The plan of its task graph. */
  public Plan plan() {
    return plan;
  }

  /** The tile size that its first operation took, or 0. */
  public int tileSize() {
    return tiled.wishes.tileSize;
  }

  /** Feeds the inputs in order, the constants, and each state's values or else zeros. */
  public Transfer feed(List<StridedArray> inputs, Function<Term, @Nullable StridedArray> states) {
    return feed(inputs, states, null);
  }

  /** The same feed, which also shows each tile of an input. */
  public Transfer feed(
      List<StridedArray> inputs,
      Function<Term, @Nullable StridedArray> states,
      @Nullable Inspector inspector) {
    return new ArrayFeed(
        given,
        tiled.constants,
        term ->
            switch (term.kind) {
              case Term.Input _ -> inputs.get(inputIndex.getOrDefault(term, -1));
              case Term.State _ -> states.apply(term);
              default -> analysis.constant(term);
            },
        inspector);
  }

  /** Writes the outputs in order. */
  public Transfer drain(List<StridedArray> outputs) {
    return new ArrayDrain(taken::get, outputs);
  }

  /** Every node that holds a part of a state. */
  public List<Node> nodesOf(Term state) {
    List<Node> nodes = tiled.graph.nodes();
    return tiled.given.entrySet().stream()
        .filter(entry -> entry.getValue().term() == state)
        .map(entry -> nodes.get(entry.getKey()))
        .toList();
  }

  /** Copies a state's present value. */
  public void read(Term state, StridedArray array) {
    plan.read(
        new ArrayDrain(
            node -> List.of(new Lowering.Taken(0, Objects.requireNonNull(given[node]).tile())),
            List.of(array)),
        Objects.requireNonNull(tiled.states.get(state)));
  }
}
