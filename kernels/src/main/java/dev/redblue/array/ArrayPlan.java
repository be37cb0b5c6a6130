package dev.redblue.array;

import dev.redblue.kernels.internal.layout.StridedArray;
import dev.redblue.kernels.internal.lowering.ProgramPlan;
import dev.redblue.kernels.internal.term.Term;
import dev.redblue.runtime.Measurement;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.Transfer;
import dev.redblue.scheduler.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A planned {@link ArrayProgram}, ready to run as often as asked. It keeps its memory until it or
 * its runtime is closed. Any thread may use it, and runs take turns.
 *
 * <p>A run takes the inputs in the order that they were declared, and then the outputs in the order
 * that they were planned. Memory of the wrong length or type, or an output that overlaps anything
 * else, is refused with an {@link InputException} before anything runs.
 */
public final class ArrayPlan implements AutoCloseable {
  private final ProgramPlan planned;
  private final List<Array> inputs;
  private final List<Array> outputs;
  private final Set<Term> states;
  private final List<String> inputNames;
  private final List<String> outputNames;
  private final Object turn = new Object();

  /** Whether the plan's memory has states that it could not be given again. */
  private volatile boolean holdsStates;

  ArrayPlan(ProgramPlan planned, List<Array> inputs, List<Array> outputs, Set<Term> states) {
    this.planned = planned;
    this.inputs = inputs;
    this.outputs = outputs;
    this.states = states;
    inputNames = inputs.stream().map(input -> "input " + input.term.label()).toList();
    outputNames = IntStream.rangeClosed(1, outputs.size()).mapToObj(i -> "output " + i).toList();
  }

  /** Runs once, from and to row-major arrays of {@code float64} or {@code complex128}. */
  public Measurement run(double[]... inputsAndOutputs) {
    ArrayView[] views = new ArrayView[inputsAndOutputs.length];
    Arrays.setAll(views, i -> ArrayView.of(inputsAndOutputs[i]));
    return run(views);
  }

  /** The same for {@code float32} or {@code complex64}. */
  public Measurement run(float[]... inputsAndOutputs) {
    ArrayView[] views = new ArrayView[inputsAndOutputs.length];
    Arrays.setAll(views, i -> ArrayView.of(inputsAndOutputs[i]));
    return run(views);
  }

  /** The same for any types, segments and strides. */
  public Measurement run(ArrayView... inputsAndOutputs) {
    return iterate(1, inputsAndOutputs);
  }

  /**
   * Runs on the {@linkplain #load loaded} inputs, if it has any. This is the run that is predicted.
   */
  public Measurement run() {
    return inputs.isEmpty() ? iterateLoaded(List.of(), 1, null) : withStates(planned.plan()::run);
  }

  /**
   * Runs so many times on the same inputs, while the states pass from run to run inside the
   * runtime. The outputs and the measurement are those of the last run.
   */
  public Measurement iterate(int runs, ArrayView... inputsAndOutputs) {
    if (runs < 1) {
      throw new InputException("a plan runs at least once, not " + runs + " times");
    }
    List<StridedArray> arrays = bind(inputs, outputs, inputsAndOutputs);
    List<StridedArray> given = arrays.subList(0, inputs.size());
    Transfer drain = planned.drain(arrays.subList(inputs.size(), arrays.size()));
    return runs == 1
        ? withStates(() -> planned.plan().run(feed(given), drain))
        : iterateLoaded(given, runs, drain);
  }

  private Measurement iterateLoaded(List<StridedArray> given, int runs, @Nullable Transfer drain) {
    synchronized (turn) {
      planned.plan().load(feed(given));
      Measurement last = withStates(planned.plan()::run);
      for (int run = 1; run < runs; run++) {
        last = planned.plan().run();
      }
      if (drain != null) {
        planned.plan().read(drain);
      }
      return last;
    }
  }

  /** Puts the inputs in slow memory, where they stay for {@link #run()} until others are given. */
  public void load(ArrayView... inputViews) {
    Transfer feed = feed(bind(inputs, List.of(), inputViews));
    synchronized (turn) {
      planned.plan().load(feed);
    }
  }

  /** Takes the outputs of the last {@link #run()} from slow memory. */
  public void read(ArrayView... outputViews) {
    Transfer drain = planned.drain(bind(List.of(), outputs, outputViews));
    synchronized (turn) {
      planned.plan().read(drain);
    }
  }

  /** Gives a state a value for the next run. */
  public void setState(Array state, ArrayView values) {
    StridedArray array = bindState(state, values);
    Transfer feed = planned.feed(List.of(), term -> term == state.term ? array : start());
    withStates(
        () -> {
          planned.plan().load(feed, planned.nodesOf(state.term));
          return state;
        });
  }

  /** Copies the value that a state will have in the next run. */
  public void readState(Array state, ArrayView values) {
    StridedArray array = bindState(state, values);
    array.requireWritable();
    synchronized (turn) {
      // This loads nothing, unless the plan's memory still lacks its states.
      planned.plan().load(feed(List.of()), List.of());
      planned.read(state.term, array);
    }
  }

  /**
   * Times the kernels that planning cannot, such as your own functions, by running on sample
   * inputs, and plans again with those times. States start as zeros again.
   */
  public void calibrate(ArrayView... inputViews) {
    Transfer feed = feed(bind(inputs, List.of(), inputViews));
    synchronized (turn) {
      holdsStates = false;
      planned.plan().calibrate(feed);
    }
  }

  private <T> T withStates(Supplier<T> work) {
    synchronized (turn) {
      T result = work.get();
      holdsStates = true;
      return result;
    }
  }

  private Transfer feed(List<StridedArray> given) {
    return planned.feed(given, _ -> start());
  }

  /**
   * A state is fed only into new memory. Where it had a value, starting from zeros in silence would
   * be wrong.
   */
  private @Nullable StridedArray start() {
    if (holdsStates) {
      holdsStates = false;
      throw new InputException(
          "the plan's states were lost with its memory; they are zeros until they are set again");
    }
    return null;
  }

  private StridedArray bindState(Array state, ArrayView values) {
    if (!states.contains(state.term)) {
      throw new InputException(state + " is no state of this plan");
    }
    return StridedArray.of("the state " + state.term.label(), values, state.type(), state.shape());
  }

  private List<StridedArray> bind(List<Array> read, List<Array> written, ArrayView... views) {
    if (views.length != read.size() + written.size()) {
      throw new InputException(
          "the call takes the inputs %s and then the outputs %s, but was given %d in all"
              .formatted(read, written, views.length));
    }
    List<StridedArray> arrays = new ArrayList<>();
    for (Array input : read) {
      arrays.add(
          StridedArray.of(
              inputNames.get(arrays.size()), views[arrays.size()], input.type(), input.shape()));
    }
    for (Array output : written) {
      String name = outputNames.get(arrays.size() - read.size());
      StridedArray array =
          StridedArray.of(name, views[arrays.size()], output.type(), output.shape());
      array.requireWritable();
      for (StridedArray other : arrays) {
        if (array.overlaps(other)) {
          throw new InputException(name + " shares memory with " + other.name());
        }
      }
      arrays.add(array);
    }
    return arrays;
  }

  /** The predicted time of a warm run from your arrays to your arrays. */
  public double predictedEndToEndSeconds() {
    return planned.plan().predictedEndToEndSeconds();
  }

  /**
   * The predicted time of a warm {@link #run()}, which leaves out copying from and to your arrays.
   */
  public double predictedSeconds() {
    return planned.plan().predictedSeconds();
  }

  /** The tile size that its first product, factor, transform or stencil took; 0 if it has none. */
  public int tileSize() {
    return planned.tileSize();
  }

  /** The plan behind it, for its strategy, its memory, its prediction in detail and its report. */
  public Plan plan() {
    return planned.plan();
  }

  /** Ends any run, and frees the plan's memory. */
  @Override
  public void close() {
    planned.plan().close();
  }

  /** Its inputs, its outputs and its plan. */
  @Override
  public String toString() {
    return "array program from "
        + inputs
        + " to "
        + outputs
        + System.lineSeparator()
        + planned.plan();
  }
}
