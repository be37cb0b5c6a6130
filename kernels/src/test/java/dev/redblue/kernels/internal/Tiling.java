package dev.redblue.kernels.internal;

import dev.redblue.array.ElementType;
import dev.redblue.array.Operation;
import dev.redblue.array.Shape;
import dev.redblue.array.Tiler;
import dev.redblue.kernels.internal.lowering.ProgramPlan;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.kernels.internal.term.Terms;
import dev.redblue.kernels.support.Verdict;
import dev.redblue.kernels.support.Workload;
import dev.redblue.kernels.support.WorkloadPlan;
import dev.redblue.kernels.support.Workloads;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Settings;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.Transfer;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A workload's graph with its transfers. The planner keeps only the tiling that it predicts to be
 * fastest on this machine, so tests force each choice in turn, and fix the size of the cache.
 */
public record Tiling(TaskGraph graph, WorkloadPlan transfers) {
  private static final long CACHE_BYTES = 1 << 20;

  /** What to tile for; 0 leaves the fast memory or the tile open. */
  public record Request(int shades, long fastMemory, int tile) {
    /** Plans a workload's likeliest tiling, with further options. */
    public WorkloadPlan plan(RedBlue runtime, Workload workload, PlanOptions options) {
      PlanOptions bounded = fastMemory == 0 ? options : options.withFastMemory(fastMemory);
      return Workloads.likeliest(
          runtime,
          workload,
          bounded.withShades(shades).withCosts(200, 1000),
          tile == 0 ? OptionalInt.empty() : OptionalInt.of(tile));
    }
  }

  /** The likeliest tiling. */
  public static Tiling first(Workload workload, Request request) {
    return of(new Forced((BuiltInWorkload) workload, 0), request);
  }

  /** A tiling for each setting that the workload's operations offer. */
  public static List<Tiling> all(Workload workload, Request request) {
    Forced first = new Forced((BuiltInWorkload) workload, 0);
    List<Tiling> all = new ArrayList<>(List.of(of(first, request)));
    for (int choice = 1; choice < first.offered; choice++) {
      all.add(of(new Forced(first.workload, choice), request));
    }
    return all;
  }

  private static Tiling of(Forced workload, Request request) {
    try (RedBlue runtime = RedBlue.open(Settings.defaults().withPinning(false))) {
      WorkloadPlan planned = request.plan(runtime, workload, PlanOptions.defaults());
      return new Tiling(planned.plan().taskGraph(), planned);
    }
  }

  /** Writes the graph's inputs. */
  public Transfer feed(List<MemorySegment> operands) {
    return transfers.feed(operands);
  }

  /** Writes the result. */
  public Transfer drain(MemorySegment result) {
    return transfers.drain(result);
  }

  /** A workload whose operations all take the setting with one number, or their last. */
  private static final class Forced implements BuiltInWorkload {
    final BuiltInWorkload workload;
    final int choice;
    int offered = 1;

    Forced(BuiltInWorkload workload, int choice) {
      this.workload = workload;
      this.choice = choice;
    }

    @Override
    public Term result(Terms terms, List<Term> operands) {
      Term result = workload.result(terms, operands);
      Map<Term, Term> copies = new HashMap<>();
      for (Term term : Term.reachable(List.of(result), _ -> false)) {
        Term.Kind kind =
            term.kind instanceof Term.Applied(Operation operation)
                ? new Term.Applied(forced(operation))
                : term.kind;
        Term[] read = term.operands.stream().map(copies::get).toArray(Term[]::new);
        copies.put(term, terms.make(kind, term.type, term.rows, term.columns, read));
      }
      return copies.get(result);
    }

    private Operation forced(Operation operation) {
      return proxy(
          Operation.class,
          operation,
          (_, method, arguments) -> {
            if (method.getName().equals("lay")) {
              arguments[0] = forced((Tiler) arguments[0]);
            }
            return null;
          });
    }

    private Tiler forced(Tiler tiler) {
      return proxy(
          Tiler.class,
          tiler,
          (_, method, arguments) -> {
            if (method.getName().equals("choose") && arguments[0] instanceof List<?> settings) {
              offered = Math.max(offered, settings.size());
              return settings.get(Math.min(choice, settings.size() - 1));
            }
            return method.getName().equals("cacheBytes") ? CACHE_BYTES : null;
          });
    }

    /** A call goes on to the target where the handler answers null. */
    @SuppressWarnings("ReferenceEquality")
    private static <T> T proxy(Class<T> type, T target, InvocationHandler handler) {
      InvocationHandler forwarding =
          (self, method, arguments) -> {
            if (method.getName().equals("equals")) {
              // Equal to its target, it would be given the term that the target has.
              return self == arguments[0];
            }
            Object answer = handler.invoke(self, method, arguments);
            try {
              return answer != null ? answer : method.invoke(target, arguments);
            } catch (InvocationTargetException e) {
              throw e.getCause();
            }
          };
      return type.cast(
          Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, forwarding));
    }

    @Override
    public ElementType type() {
      return workload.type();
    }

    @Override
    public List<Shape> operandShapes() {
      return workload.operandShapes();
    }

    @Override
    public Optional<ProgramPlan.Inspector> inspector(List<MemorySegment> operands) {
      return workload.inspector(operands);
    }

    @Override
    public String describe() {
      return workload.describe();
    }

    @Override
    public double flops() {
      return workload.flops();
    }

    @Override
    public long resultLength() {
      return workload.resultLength();
    }

    @Override
    public void randomize(long seed, List<MemorySegment> operands) {
      workload.randomize(seed, operands);
    }

    @Override
    public Verdict verify(List<MemorySegment> operands, MemorySegment result) {
      return workload.verify(operands, result);
    }
  }
}
