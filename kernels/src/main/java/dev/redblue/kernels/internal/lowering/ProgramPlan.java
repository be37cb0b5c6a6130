package dev.redblue.kernels.internal.lowering;

import dev.redblue.array.Layout;
import dev.redblue.array.Shape;
import dev.redblue.array.Window;
import dev.redblue.kernels.internal.layout.StridedArray;
import dev.redblue.kernels.internal.layout.TileLender;
import dev.redblue.kernels.internal.layout.TileTransfer;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.kernels.support.VectorPath;
import dev.redblue.runtime.Candidate;
import dev.redblue.runtime.Node;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.support.Loan;
import java.lang.foreign.Arena;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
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

  private static final AtomicBoolean MENTIONED = new AtomicBoolean();

  private final Analysis analysis;
  private final TiledProgram tiled;
  private final Plan plan;

  /** By the graph's numbers: what an input holds, its place among the program's, what is taken. */
  private final TileReader.@Nullable Given[] given;

  private final int[] inputIndex;
  private final Lowering.Taken[][] taken;

  /**
   * How to plan.
   *
   * @param description the program in a few words, which differ between programs
   * @param tileSize the tile size, if the user named one
   * @param variants how many tilings to try at most
   */
  public record Settings(
      String description, PlanOptions options, OptionalInt tileSize, int variants) {}

  /** Looks at each tile of an input as it arrives in fast memory. */
  public interface Inspector {
    /** Throws if the tile is unfit. Several workers call it at once. */
    void inspect(Window window, Layout layout, double[] memory, int at);
  }

  /** Folds the program's constants, and plans the rest. */
  public static ProgramPlan of(RedBlue runtime, Program program, Settings settings) {
    mentionScalarKernels();
    return new ProgramPlan(
        runtime, new Analysis(program, fold(runtime, program, settings)), settings);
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
    inputIndex = new int[given.length];
    tiled.given.forEach(
        (node, each) -> {
          given[node] = each;
          inputIndex[node] = analysis.program.inputs().indexOf(each.term());
        });
    taken = new Lowering.Taken[given.length][0];
    tiled.outputs.forEach((node, tiles) -> taken[node] = tiles.toArray(Lowering.Taken[]::new));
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
    Request request =
        new Request(
            shades, runtime.cacheBytes(), settings.options.fastMemory(), settings.tileSize, 0);
    List<Candidate> candidates = new ArrayList<>();
    for (TiledProgram each :
        new Tilings(analysis, settings.description).of(request, settings.variants)) {
      VectorPath path = VectorPath.CHOSEN;
      each.graph.version(
          ("redblue: " + settings.description + "; layout " + LAYOUT_VERSION)
              + ("; tile " + each.wishes.tileSize + "; " + path.bits() + "-bit kernels")
              + (path.fused() ? " with FMA" : ""));
      tried.put(each.graph, each);
      candidates.add(new Candidate(each.graph, each.hints, each.fastMemory()));
    }
    return candidates;
  }

  private static Map<Term, StridedArray> fold(RedBlue runtime, Program program, Settings settings) {
    List<Term> terms = ConstantFolding.terms(program);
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
    return new Loan.Lender() {
      @Override
      public void copy(int node, double[] memory, int at) {
        TileReader.Given own = given[node];
        if (own == null) {
          double[] values = tiled.constants.getOrDefault(node, new double[0]);
          System.arraycopy(values, 0, memory, at, values.length);
          return;
        }
        Term term = own.term();
        StridedArray array =
            switch (term.kind) {
              case Term.Input _ -> inputs.get(inputIndex[node]);
              case Term.State _ -> states.apply(term);
              default -> analysis.constant(term);
            };
        if (array == null) {
          Arrays.fill(memory, at, at + own.tile().layout().length(), 0);
        } else {
          new TileTransfer(array, own.tile().window(), own.tile().layout()).read(memory, at);
        }
      }

      // Only the program's inputs are not resident, and so are ever asked for.
      @Override
      public boolean lend(int node, Loan loan) {
        Tile tile = Objects.requireNonNull(given[node]).tile();
        return TileLender.lend(inputs.get(inputIndex[node]), tile.window(), tile.layout(), loan);
      }
    };
  }

  /** The same feed, which also shows each tile of an input. */
  public Transfer inspecting(Transfer feed, Inspector inspector) {
    return (node, memory, at) -> {
      feed.copy(node, memory, at);
      TileReader.Given given = this.given[node];
      if (given != null && given.term().kind instanceof Term.Input) {
        inspector.inspect(given.tile().window(), given.tile().layout(), memory, at);
      }
    };
  }

  /** Writes the outputs in order. */
  public Transfer drain(List<StridedArray> outputs) {
    return new Loan.Lender() {
      @Override
      public void copy(int node, double[] memory, int at) {
        for (Lowering.Taken each : taken[node]) {
          write(each.tile(), memory, at, outputs.get(each.output()));
        }
      }

      @Override
      public boolean lend(int node, Loan loan) {
        Lowering.Taken only = taken[node][0];
        Tile tile = only.tile();
        return taken[node].length == 1
            && tile.node() != Tile.ZEROS
            && TileLender.lend(outputs.get(only.output()), tile.window(), tile.layout(), loan);
      }
    };
  }

  private static void write(Tile tile, double[] memory, int at, StridedArray array) {
    TileTransfer transfer = new TileTransfer(array, tile.window(), tile.layout());
    if (tile.node() == Tile.ZEROS) {
      transfer.writeZeros();
    } else {
      transfer.write(memory, at + tile.offset());
    }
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
        (node, memory, at) ->
            write(Objects.requireNonNull(tiled.given.get(node)).tile(), memory, at, array),
        Objects.requireNonNull(tiled.states.get(state)));
  }
}
