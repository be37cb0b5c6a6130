package dev.redblue.kernels.internal.lowering;

import dev.redblue.array.Shape;
import dev.redblue.kernels.internal.layout.StridedArray;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.runtime.support.SampleArrays;
import java.lang.foreign.MemorySegment;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Row-major zeros in the shapes of a program's inputs and outputs, with one tiling's transfers. */
record ZeroArrays(
    TiledProgram tiled,
    Analysis analysis,
    Function<List<MemorySegment>, Optional<ProgramPlan.Inspector>> inspectors)
    implements SampleArrays {
  @Override
  public long bytes() {
    return Tilings.bytes(analysis.program.inputs()) + Tilings.bytes(analysis.program.outputs());
  }

  @Override
  public Transfers allocate() {
    Map<Term, StridedArray> inputs = new LinkedHashMap<>();
    analysis.program.inputs().forEach(term -> inputs.put(term, zeros(term)));
    TileReader.@Nullable Given[] given = new TileReader.Given[tiled.graph.size()];
    tiled.given.forEach((node, own) -> given[node] = own);
    List<MemorySegment> segments = inputs.values().stream().map(StridedArray::segment).toList();
    List<List<Lowering.Taken>> taken =
        IntStream.range(0, given.length)
            .mapToObj(node -> tiled.outputs.getOrDefault(node, List.of()))
            .toList();
    return new Transfers(
        new ArrayFeed(given, tiled.constants, inputs::get, inspectors.apply(segments).orElse(null)),
        new ArrayDrain(
            taken::get, analysis.program.outputs().stream().map(ZeroArrays::zeros).toList()));
  }

  private static StridedArray zeros(Term term) {
    int numbers = Math.toIntExact(term.elements() * term.type.parts());
    MemorySegment values =
        term.type.isSingle()
            ? MemorySegment.ofArray(new float[numbers])
            : MemorySegment.ofArray(new double[numbers]);
    return StridedArray.dense("a sample", values, term.type, Shape.of(term.rows, term.columns));
  }
}
