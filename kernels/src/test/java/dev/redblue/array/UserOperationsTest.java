package dev.redblue.array;

import static dev.redblue.array.ElementType.FLOAT64;
import static dev.redblue.array.Fixtures.OPTIONS;
import static dev.redblue.array.Fixtures.assertRefused;
import static dev.redblue.array.Fixtures.uniform;
import static org.assertj.core.api.Assertions.assertThat;

import dev.redblue.array.Plain.Complex;
import dev.redblue.runtime.Frame;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.RedBlue;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class UserOperationsTest {
  private static final Window ALL = Window.of(0, 0, 4, 8);
  private static final Window TOP = Window.of(0, 0, 2, 8);
  private static final RowMajor LAYOUT = RowMajor.of(FLOAT64, ALL);
  private static final RowMajor HALF = RowMajor.of(FLOAT64, TOP);

  @AutoClose private static final RedBlue RUNTIME = Fixtures.open();
  private final ArrayProgram program = new ArrayProgram();

  /** A layout that no built-in kernel knows. */
  private record ColumnMajor(ElementType type, int rows, int lanes) implements Layout {
    @Override
    public int length() {
      return rows * lanes;
    }

    @Override
    public int index(int row, int lane) {
      return lane * rows + row;
    }
  }

  /** Running sums down the columns, in blocks that each read the one above. */
  private record RunningSums(Shape shape, boolean pinned) implements Operation {
    @Override
    public String name() {
      return "running sums";
    }

    @Override
    public void lay(Tiler tiler) {
      int side = tiler.choose(List.of(16, 7));
      ColumnMajor layout = new ColumnMajor(FLOAT64, side, side);
      RawKernel kernel = frame -> accumulate(frame, layout);
      for (int left = 0; left < shape.columns(); left += side) {
        int above = tiler.constant("zeros", new double[layout.length()]);
        for (int top = 0; top < shape.rows(); top += side) {
          if (pinned) {
            tiler.task(top / side, (top + left) / side);
          } else {
            tiler.task(0);
          }
          Window window = Window.of(top, left, side, side);
          int block = tiler.read(0, window, layout);
          above =
              tiler.node(window.toString(), layout.length(), layout.length(), kernel, block, above);
          tiler.write(above, window, layout);
        }
      }
    }

    private static void accumulate(Frame frame, ColumnMajor layout) {
      for (int lane = 0; lane < layout.lanes; lane++) {
        double sum = layout.get(frame.memory(), frame.input(1), layout.rows - 1, lane, 0);
        for (int row = 0; row < layout.rows; row++) {
          sum += layout.get(frame.memory(), frame.input(0), row, lane, 0);
          layout.set(frame.memory(), frame.output(), row, lane, 0, sum);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1,false", "3,false", "3,true"})
  void anOperationInItsOwnLayoutComposesWithOthers(int shades, boolean pinned) {
    SplittableRandom random = new SplittableRandom(shades);
    Array x = program.input("x", FLOAT64, 37, 21);
    Array gram = x.matmul(x.transposed());
    Array sums = program.apply(new RunningSums(gram.shape(), pinned), FLOAT64, gram.shape(), gram);
    Array y = sums.transposed().matmul(x);
    Buffer input = new Buffer(FLOAT64, x.shape(), random).fill(random);
    Plain values = input.values();
    Plain lowerOnes = Plain.of(37, 37, (i, j) -> Complex.real(j <= i ? 1 : 0));
    Plain expected =
        lowerOnes.product(values.product(values.transposed())).transposed().product(values);
    PlanOptions ample = OPTIONS.withShades(shades);
    for (PlanOptions options :
        List.of(ample, ample.withFastMemory(Fixtures.leastMemory(RUNTIME, program, ample, y)))) {
      Buffer output = new Buffer(FLOAT64, y.shape(), random);
      try (ArrayPlan plan = program.plan(RUNTIME, options, y)) {
        plan.run(input.view, output.view);
      }
      assertThat(output.values().zip(expected, Complex::minus).largest()).isLessThan(1e-11);
    }
  }

  @Test
  void aResultMayBeSlicesAndZeros() {
    Array y =
        scripted(
            tiler -> {
              tiler.write(tiler.slice(copy(tiler), 16, 16), TOP, HALF);
              tiler.writeZeros(Window.of(2, 0, 2, 8));
            });
    double[] x = uniform(1, 32);
    assertThat(Fixtures.evaluate(RUNTIME, OPTIONS, y.times(1), x))
        .isEqualTo(Arrays.copyOfRange(x, 16, 48));
  }

  @Test
  void anOperationNamesTheLeastMemoryThatItNeeds() {
    Array y =
        scripted(
            tiler -> {
              if (tiler.memoryBound().orElse(512) < 512) {
                throw tiler.tooLittleMemory(512);
              }
              tiler.write(copy(tiler), ALL, LAYOUT);
            });
    assertRefused(
        () -> program.plan(RUNTIME, OPTIONS.withFastMemory(511), y), "the least that works is 512");
    assertThat(Fixtures.evaluate(RUNTIME, OPTIONS.withFastMemory(512), y, uniform(1, 32)))
        .isEqualTo(uniform(1, 32));
  }

  static Stream<Arguments> breaches() {
    Window evenRows = Window.strided(0, 0, 2, 0, 2, 8, 1);
    return Stream.of(
        breach("writes nothing", "tiles of 0 elements, but its result has 32", _ -> {}),
        breach("leaves a gap", "tiles of 16 elements", t -> t.write(copy(t), TOP, HALF)),
        breach("writes a rectangle twice", "twice", t -> writeTwice(t, TOP)),
        breach("writes strided rows twice", "twice", t -> writeTwice(t, evenRows)),
        breach("offers no setting", "no setting", t -> t.choose(List.of())),
        breach(
            "asks for memory that it has",
            "which it has",
            t -> {
              throw t.tooLittleMemory(8);
            }),
        breach("reads a missing operand", "no operand 1", t -> t.read(1, ALL, LAYOUT)),
        breach("reads into too few rows", "does not fit its layout", t -> t.read(0, ALL, HALF)),
        breach(
            "reads into short rows",
            "does not fit its layout",
            t -> t.read(0, ALL, new RowMajor(FLOAT64, 20, 4))),
        breach("names a negative shade", "the shade -1", t -> t.task(0, -1)),
        breach(
            "names only some shades",
            "only some tasks of stage 0",
            t -> {
              t.task(0);
              t.task(0, 1);
            }),
        breach("starts no task", "before it started a task", t -> t.node("n", 1, 1, Scripted.COPY)),
        breach(
            "reads no node",
            "999, which is no node",
            t -> t.node("n", 1, 1, Scripted.COPY, copy(t), 999)),
        breach("slices no node", "-1, which is no node", t -> t.slice(-1, 0, 1)),
        breach(
            "slices past a node's end",
            "32 elements from 8",
            t -> t.write(t.slice(copy(t), 8, 32), ALL, LAYOUT)),
        breach(
            "adds a node of negative length",
            "-1",
            t ->
                t.write(
                    t.node(
                        "n",
                        32,
                        1,
                        Scripted.COPY,
                        copy(t),
                        t.node("m", -1, 1, Scripted.COPY, copy(t))),
                    ALL,
                    LAYOUT)),
        breach(
            "writes past a node's end", "does not fit node", t -> t.write(copy(t), 1, ALL, LAYOUT)),
        breach("writes strided zeros", "no rectangle", t -> t.writeZeros(evenRows)),
        breach(
            "reads a later stage",
            "a stage that reads a later one",
            t -> {
              int early = copy(t);
              t.task(1);
              int late = t.node("late", 32, 1, Scripted.COPY, early);
              t.task(0);
              t.write(t.node("back", 32, 1, Scripted.COPY, late), ALL, LAYOUT);
            }));
  }

  @ParameterizedTest
  @MethodSource("breaches")
  void aBreachOfTheContractIsRefusedWithTheOperationsName(String words, Consumer<Tiler> script) {
    Array y = scripted(script);
    assertRefused(() -> program.plan(RUNTIME, OPTIONS, y).close(), "scripted", words);
  }

  private static Arguments breach(String name, String words, Consumer<Tiler> script) {
    return Arguments.argumentSet(name, words, script);
  }

  private Array scripted(Consumer<Tiler> script) {
    Array x = program.input("x", FLOAT64, 4, 8);
    return program.apply(new Scripted(script), FLOAT64, x.shape(), x);
  }

  private static int copy(Tiler tiler) {
    tiler.task(0);
    return tiler.node("copy", LAYOUT.length(), 1, Scripted.COPY, tiler.read(0, ALL, LAYOUT));
  }

  /** As many elements as the result has, but not all of them. */
  private static void writeTwice(Tiler tiler, Window half) {
    int node = copy(tiler);
    tiler.write(node, half, HALF);
    tiler.write(node, 16, half, HALF);
  }
}
