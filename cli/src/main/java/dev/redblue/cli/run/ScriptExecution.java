package dev.redblue.cli.run;

import dev.redblue.array.Array;
import dev.redblue.array.ArrayPlan;
import dev.redblue.array.ArrayView;
import dev.redblue.array.Shape;
import dev.redblue.cli.data.Data;
import dev.redblue.cli.data.ResultFiles;
import dev.redblue.cli.data.Storage;
import dev.redblue.cli.data.TypedData;
import dev.redblue.cli.internal.expr.Script;
import dev.redblue.runtime.Measurement;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A script's plan on its operands. */
final class ScriptExecution implements Computation.Execution {
  private final Script script;
  private final ArrayPlan plan;
  private final List<String> written;
  private final Storage storage;
  private final ResultFiles files;
  private final ArrayView[] inputs;
  private @Nullable List<MemorySegment> results;

  /** The names are those of the results that go into the output files, in order. */
  ScriptExecution(
      Script script, ArrayPlan plan, List<String> written, Storage storage, ResultFiles files) {
    this.script = script;
    this.plan = plan;
    this.written = written;
    this.storage = storage;
    this.files = files;
    inputs = script.inputs().stream().map(x -> ArrayView.of(x.values())).toArray(ArrayView[]::new);
  }

  @Override
  public void load() {
    plan.load(inputs);
  }

  @Override
  public void read() {
    plan.read(outputs().toArray(ArrayView[]::new));
  }

  @Override
  public Measurement runEndToEnd() {
    return plan.run(Stream.concat(Stream.of(inputs), outputs()).toArray(ArrayView[]::new));
  }

  private Stream<ArrayView> outputs() {
    return results().stream().map(ArrayView::of);
  }

  @Override
  public List<MemorySegment> results() {
    if (results == null) {
      results =
          script.results().entrySet().stream()
              .map(result -> allocate(result.getKey(), result.getValue()))
              .toList();
    }
    return results;
  }

  private MemorySegment allocate(String name, Array array) {
    int file = written.contains(name) ? written.indexOf(name) : ResultFiles.NONE;
    return files.allocate(
        file, form(array), array.shape().dimensions() == 0, array.type().isSingle());
  }

  @Override
  public Verification finish() {
    return Verification.of(script.verify(results(), storage::heapHasRoom));
  }

  @Override
  public TypedData output(int file) {
    int index = List.copyOf(script.results().keySet()).indexOf(written.get(file));
    Array array = List.copyOf(script.results().values()).get(index);
    TypedData data =
        array.type().isSingle()
            ? TypedData.ofFloats(form(array), results().get(index), storage)
            : new TypedData(new Data(form(array), results().get(index)));
    return array.shape().dimensions() == 0 ? data.asScalar() : data;
  }

  private static dev.redblue.cli.data.Shape form(Array array) {
    Shape shape = array.shape();
    boolean matrix = shape.dimensions() == 2;
    return new dev.redblue.cli.data.Shape(
        matrix ? shape.rows() : shape.columns(),
        matrix ? shape.columns() : 1,
        !matrix,
        array.type().isComplex());
  }
}
