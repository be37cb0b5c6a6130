package dev.redblue.cli.run;

import dev.redblue.cli.data.CsvOptions;
import dev.redblue.cli.data.Storage;
import dev.redblue.cli.internal.expr.Operand;
import dev.redblue.cli.internal.expr.Script;
import dev.redblue.cli.internal.expr.Source;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "expr",
    description = "An array program in NumPy's notation, planned as a whole.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Operators: + - * / ** @ .T",
      "Functions: exp log sqrt abs tanh sin cos maximum minimum real imag conj",
      "  sum mean max min eye cholesky solve_triangular jacobi",
      "  fft ifft rfft irfft fft2 ifft2 rfft2 irfft2",
      "",
      "Example:",
      "  redblue run expr 'y = tanh(x @ W)' --in x=x.npy --const W=W.npy --out y=y.npy",
      "  redblue run expr --file ridge.txt --random X=8192x64:float32 --random y=8192"
    })
final class ExprCommand extends ComputeCommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "PROGRAM",
      description = "Statements 'name = expression', parted by ';' or line ends.")
  @Nullable String program;

  @Option(names = "--file", order = 0, paramLabel = "FILE", description = "The program's file.")
  @Nullable Path file;

  @Option(
      names = "--in",
      order = 1,
      paramLabel = "NAME=FILE",
      converter = Binding.Converter.class,
      description = "An input, as .npy, .npz, .mtx or CSV.")
  List<Binding> in = new ArrayList<>();

  @Option(
      names = "--const",
      order = 2,
      paramLabel = "NAME=FILE",
      converter = Binding.Converter.class,
      description = "An input that stays the same from run to run.")
  List<Binding> constants = new ArrayList<>();

  @Option(
      names = "--random",
      order = 3,
      paramLabel = "NAME=SHAPE[:TYPE]",
      converter = Binding.Converter.class,
      description = "A random input of N or RxC, in float64, float32, complex128 or complex64.")
  List<Binding> random = new ArrayList<>();

  @Option(
      names = "--out",
      order = 10,
      paramLabel = "[NAME=]FILE",
      converter = Binding.Converter.class,
      description = "Write a result as .npy, .mtx, .csv or .tsv (default: the last name assigned).")
  List<Binding> out = new ArrayList<>();

  @Mixin TileOption tile;
  @Mixin CsvOptions csv;

  @Override
  List<Path> outputFiles() {
    return out.stream().map(Binding::file).toList();
  }

  @Override
  Computation read(Storage storage) {
    tile.requireValid();
    Source source = source();
    List<Operand> operands = operands(new Inputs(storage, csv, output));
    List<String> wanted = out.stream().map(Binding::name).toList();
    Script script = new Script(source, operands, wanted.isEmpty() ? List.of("") : wanted);
    csv.requireColumnsUsed();
    for (Operand operand : operands) {
      if (!script.uses(operand)) {
        output.note("the program does not use the input " + operand.name());
      }
    }
    tile.size().ifPresent(script.program()::tileSize);
    return new ScriptComputation(
        script, wanted.stream().map(script::resultName).toList(), options, storage);
  }

  private Source source() {
    if (program != null && file == null) {
      return Source.of(program);
    } else if (program != null || file == null) {
      throw new InputException("give either a program or --file");
    }
    return Source.read(file);
  }

  private List<Operand> operands(Inputs inputs) {
    Set<String> names = new HashSet<>();
    requireNames("--in", "FILE", in, names);
    requireNames("--const", "FILE", constants, names);
    requireNames("--random", "SHAPE", random, names);
    List<Operand> operands = new ArrayList<>();
    in.forEach(binding -> operands.add(new FileOperand(binding, false, inputs)));
    constants.forEach(binding -> operands.add(new FileOperand(binding, true, inputs)));
    random.forEach(
        binding -> operands.add(new RandomOperand(binding, options.seed, inputs.storage())));
    return operands;
  }

  private static void requireNames(
      String option, String value, List<Binding> bindings, Set<String> taken) {
    for (Binding binding : bindings) {
      if (binding.name().isEmpty()) {
        throw new InputException(
            "%s takes NAME=%s, with a name that Python allows, not %s"
                .formatted(option, value, Messages.quote(binding.value())));
      } else if (!taken.add(binding.name())) {
        throw new InputException("the input " + binding.name() + " is given twice");
      }
    }
  }
}
