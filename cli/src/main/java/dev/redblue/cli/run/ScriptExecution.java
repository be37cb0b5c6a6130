package dev.redblue.cli.run;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayPlan;
import dev.redblue.array.ArrayView;
import dev.redblue.array.ElementType;
import dev.redblue.array.Shape;
import dev.redblue.cli.data.Data;
import dev.redblue.cli.data.Storage;
import dev.redblue.cli.data.TypedData;
import dev.redblue.cli.internal.expr.Script;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.Stream;

/** A script's plan on its operands. */
final class ScriptExecution implements Computation.Execution {
  private final Script script;
  private final ArrayPlan plan;
  private final List<String> written;
  private final Storage storage;
  private final List<MemorySegment> results;
  private final ArrayView[] inputs;
  private final ArrayView[] outputs;
  private final ArrayView[] both;

  /** The names are those of the results that go into the output files, in order. */
  ScriptExecution(Script script, ArrayPlan plan, List<String> written, Storage storage) {
    this.script = script;
    this.plan = plan;
    this.written = written;
    this.storage = storage;
    results =
        script.results().values().stream()
            .map(array -> allocate(array.type(), array.shape(), storage))
            .toList();
    inputs = script.inputs().stream().map(x -> ArrayView.of(x.values())).toArray(ArrayView[]::new);
    outputs = results.stream().map(ArrayView::of).toArray(ArrayView[]::new);
    both = Stream.concat(Stream.of(inputs), Stream.of(outputs)).toArray(ArrayView[]::new);
  }

  static MemorySegment allocate(ElementType type, Shape shape, Storage storage) {
    long count = shape.elements() * type.parts();
    return type.isSingle() ? storage.floats(count) : storage.zeros(count);
  }

  @Override
  public void load() {
    plan.load(inputs);
  }

  @Override
  public void read() {
    plan.read(outputs);
  }

  @Override
  public void runEndToEnd() {
    plan.run(both);
  }

  @Override
  public List<MemorySegment> results() {
    return results;
  }

  @Override
  public Verification finish() {
    return Verification.of(script.verify(results, storage::heapHasRoom));
  }

  @Override
  public TypedData output(int file) {
    int index = List.copyOf(script.results().keySet()).indexOf(written.get(file));
    Array array = List.copyOf(script.results().values()).get(index);
    Shape shape = array.shape();
    boolean matrix = shape.dimensions() == 2;
    var form =
        new dev.redblue.cli.data.Shape(
            matrix ? shape.rows() : shape.columns(),
            matrix ? shape.columns() : 1,
            !matrix,
            array.type().isComplex());
    TypedData data =
        array.type().isSingle()
            ? TypedData.ofFloats(form, results.get(index), storage)
            : new TypedData(new Data(form, results.get(index)));
    return shape.dimensions() == 0 ? data.asScalar() : data;
  }
}
