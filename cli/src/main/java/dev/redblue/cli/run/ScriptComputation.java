package dev.redblue.cli.run;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayPlan;
import dev.redblue.array.ElementType;
import dev.redblue.array.Shape;
import dev.redblue.cli.Summary;
import dev.redblue.cli.data.Storage;
import dev.redblue.cli.internal.expr.Script;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.scheduler.Scheduler;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The computation of {@code run expr}.
 *
 * @param written the names of the results that go into the output files, in order
 */
record ScriptComputation(Script script, List<String> written, RunOptions options, Storage storage)
    implements Computation {
  @Override
  public String describe() {
    List<String> results = new ArrayList<>();
    script.results().forEach((name, x) -> results.add(name + ": " + x.type() + " " + x.shape()));
    return "array program for " + String.join(", ", results);
  }

  @Override
  public double flops() {
    return script.flops();
  }

  @Override
  public long[] missingLengths() {
    LongStream.Builder lengths = LongStream.builder();
    script.inputs().stream()
        .filter(RandomOperand.class::isInstance)
        .forEach(input -> lengths.add(doubles(input.type(), input.shape())));
    script
        .results()
        .forEach(
            (name, result) -> {
              long length = doubles(result.type(), result.shape());
              lengths.add(length);
              // Floats are written from a copy in doubles.
              written.stream()
                  .filter(
                      one -> one.equals(name) && result.type().isSingle() && !storage.isMapped())
                  .forEach(_ -> lengths.add(2 * length));
            });
    return lengths.build().toArray();
  }

  private static long doubles(ElementType type, Shape shape) {
    return Math.ceilDiv(shape.elements() * type.parts(), type.isSingle() ? 2 : 1);
  }

  @Override
  public Planned plan(RedBlue runtime, PlanOptions plan, @Nullable Scheduler scheduler) {
    PlanOptions chosen = scheduler == null ? plan : plan.withScheduler(scheduler);
    ArrayPlan planned =
        script.program().plan(runtime, chosen, script.results().values().toArray(Array[]::new));
    return new Planned(
        planned.plan(),
        summary -> addKeys(planned, summary),
        files -> new ScriptExecution(script, planned, written, storage, files));
  }

  private void addKeys(ArrayPlan planned, Summary summary) {
    TileOption.describe(planned.tileSize(), options, summary);
    Map<String, Object> results = new LinkedHashMap<>();
    script
        .results()
        .forEach(
            (name, result) -> {
              Shape shape = result.shape();
              Map<String, Object> keys = new LinkedHashMap<>();
              keys.put("type", result.type());
              keys.put(
                  "shape",
                  List.of(shape.rows(), shape.columns()).subList(2 - shape.dimensions(), 2));
              results.put(name, keys);
            });
    summary.key("results", results);
  }
}
