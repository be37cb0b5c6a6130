package dev.redblue.cli.run;

import dev.redblue.array.ElementType;
import dev.redblue.array.Shape;
import dev.redblue.cli.data.ArrayFile;
import dev.redblue.cli.data.MappedFloats;
import dev.redblue.cli.data.Triangle;
import dev.redblue.cli.data.TypedData;
import dev.redblue.cli.internal.expr.Operand;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An operand of --in or --const, in its file's own type. */
final class FileOperand implements Operand {
  private static final long LARGEST_CONSTANT = 1 << 20;

  private final String name;
  private final boolean constant;
  private final Path path;
  private final Inputs inputs;
  private final ArrayFile file;
  private @Nullable Content content;

  private record Content(ElementType type, Shape shape, MemorySegment values) {}

  FileOperand(Binding binding, boolean constant, Inputs inputs) {
    name = binding.name();
    this.constant = constant;
    path = binding.file();
    this.inputs = inputs;
    inputs.output().willRead(path);
    file = new ArrayFile(path, inputs.storage(), inputs.csv(), inputs.output()::note);
  }

  private Content content() {
    if (content == null) {
      inputs.output().progress("reading " + path);
      content =
          (inputs.storage().isMapped() ? MappedFloats.of(path) : Optional.<MappedFloats>empty())
              .map(floats -> content(floats.shape(), floats.scalar(), true, floats.values()))
              .orElseGet(this::read);
    }
    return content;
  }

  private Content read() {
    TypedData data = file.takeDense();
    MemorySegment values = data.isSingle() ? data.toFloats(inputs.storage()) : data.data().values();
    return content(data.data().shape(), data.scalar(), data.isSingle(), values);
  }

  private static Content content(
      dev.redblue.cli.data.Shape form, boolean scalar, boolean single, MemorySegment values) {
    Shape shape = form.vector() ? Shape.of(form.rows()) : Shape.of(form.rows(), form.columns());
    return new Content(ElementType.of(single, form.complex()), scalar ? Shape.of() : shape, values);
  }

  @Override
  public String name() {
    return name;
  }

  /** A constant would be copied into memory, so beside a store file a large one is an input. */
  @Override
  public boolean isConstant() {
    return constant && (!inputs.storage().isMapped() || values().byteSize() <= LARGEST_CONSTANT);
  }

  @Override
  public ElementType type() {
    return content().type;
  }

  @Override
  public Shape shape() {
    return content().shape;
  }

  @Override
  public MemorySegment values() {
    return content().values;
  }

  @Override
  public boolean isSparse() {
    return file.isSparse();
  }

  @Override
  public Optional<Triangle> triangle() {
    inputs.output().progress("reading " + path);
    return file.triangle();
  }
}
