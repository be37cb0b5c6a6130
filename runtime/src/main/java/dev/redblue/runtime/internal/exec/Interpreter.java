package dev.redblue.runtime.internal.exec;

import dev.redblue.runtime.Phase;
import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.CallFrame;
import dev.redblue.runtime.internal.Lending;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.compile.Opcode;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.os.NativeMemory;
import dev.redblue.runtime.internal.store.SlowMemory;
import dev.redblue.runtime.support.Lines;
import dev.redblue.runtime.support.Loan;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/**
 * One shade's fast memory, and the loop that runs its code there. The loop decides nothing and
 * allocates nothing. It looks for an abort before every instruction, so nothing follows a failure.
 */
final class Interpreter {
  /** The position's index in its array, with a cache line or two on either side. */
  private static final int POSITION = 32;

  private static final int OUTSIDE = -1;

  final double[] memory;
  final WorkerCounters counters;
  private final int shade;
  private final TaskTable tasks;
  private final int[] code;
  private final int[] lengths;
  private final long[] places;
  private final BitSet bypassing;
  private final Lending lending;
  private final CallFrame frame;

  private final Mailbox mailbox;
  private final Progress progress;

  /** The running instruction's index, or {@code OUTSIDE - 1 - node} while staging a node. */
  private final AtomicIntegerArray position = new AtomicIntegerArray(2 * POSITION);

  private final SlowMemory.Port ownPort;
  private SlowMemory.Port port;
  private int base;

  /** Where the last range of the code ended. */
  private int reached;

  Interpreter(Program program, int shade, Shared shared, boolean tracing) {
    this.shade = shade;
    tasks = program.tasks();
    code = program.shades().get(shade).code();
    lengths = tasks.lengths();
    places = shared.places();
    bypassing = program.bypassing();
    memory = new double[(program.shades().get(shade).lines() + 1) * Lines.DOUBLES];
    frame = new CallFrame(memory, lengths);
    lending = new Lending(shared.lendable());
    frame.lendFrom(lending);
    counters = new WorkerCounters(tracing ? program.supersteps() : 0);
    ownPort = shared.store().port();
    port = ownPort;
    mailbox = shared.mailbox();
    progress = shared.progress();
    position.set(POSITION, OUTSIDE);
    align();
  }

  /** What the shades have in common. */
  record Shared(
      SlowMemory store, long[] places, BitSet lendable, Mailbox mailbox, Progress progress) {}

  /** Puts the start of fast memory on a cache line again, if the collector has moved it off. */
  void align() {
    int aligned = NativeMemory.alignedIndex(memory);
    if (aligned != base) {
      System.arraycopy(memory, base, memory, aligned, memory.length - Lines.DOUBLES);
      base = aligned;
      frame.rebase(base);
    }
  }

  int base() {
    return base;
  }

  /** Takes another way to slow memory, for one pass. */
  void moveThrough(SlowMemory.Port way) {
    port = way;
  }

  /** Forgets the last run. */
  void rewind() {
    counters.clear();
    reached = 0;
  }

  /** The share of its code that it has run. Any thread may call it, and may get an older answer. */
  double progress() {
    return (double) Math.max(reached, position.getOpaque(POSITION)) / Math.max(1, code.length);
  }

  /** Shows an input to a drain. */
  void relay(int node, Transfer feed, Transfer drain) {
    position.setOpaque(POSITION, OUTSIDE - 1 - node);
    feed.copy(node, memory, base);
    drain.copy(node, memory, base);
  }

  /** Carries an input through fast memory into slow memory. */
  void stageIn(int node, Transfer feed) {
    position.setOpaque(POSITION, OUTSIDE - 1 - node);
    feed.copy(node, memory, base);
    port.save(places[node], memory, base, lengths[node]);
  }

  /** Carries an output from slow memory through fast memory to the caller. */
  void stageOut(int node, Transfer drain) {
    position.setOpaque(POSITION, OUTSIDE - 1 - node);
    port.load(places[node], memory, base, lengths[node]);
    drain.copy(node, memory, base);
  }

  /** Runs a range of the code. Returns false if the run was aborted. */
  boolean run(int from, int to, Pass pass) {
    lending.open(pass.feed(), pass.drain());
    for (int at = from; at < to; at += Opcode.length(code, at)) {
      if (progress.isAborted()) {
        return false;
      }
      position.setOpaque(POSITION, at);
      step(at, pass);
    }
    reached = to;
    position.setOpaque(POSITION, OUTSIDE);
    return !progress.isAborted();
  }

  /** Apart from the loop, so that it is compiled by its count of calls, early in a first run. */
  private void step(int at, Pass pass) {
    int first = code[at + 1];
    switch (code[at]) {
      case Opcode.COMPUTE -> compute(first, at, pass.nodeNanos());
      case Opcode.COPY ->
          System.arraycopy(memory, base + first, memory, base + code[at + 2], code[at + 3]);
      case Opcode.SAVE -> save(first, base + code[at + 2], pass.drain());
      case Opcode.LOAD -> load(first, base + code[at + 2], pass.feed());
      case Opcode.SEND ->
          counters.moved(Phase.SAVE, mailbox.send(first, memory, base + code[at + 2]));
      case Opcode.RECEIVE ->
          counters.moved(Phase.LOAD, mailbox.receive(first, memory, base + code[at + 2]));
      case Opcode.BARRIER -> progress.barrier(shade, first);
      case Opcode.PUBLISH -> progress.publish(shade, first);
      case Opcode.AWAIT -> await(first, code[at + 2]);
      case Opcode.CLOCK -> counters.clock(first, code[at + 2]);
      default -> throw new IllegalStateException("no instruction " + code[at]);
    }
  }

  private void compute(int node, int at, long @Nullable [] nodeNanos) {
    RawKernel kernel = tasks.kernel(node);
    frame.aim(node, tasks.arguments()[node], code, at + 3);
    long start = nodeNanos == null ? 0 : System.nanoTime();
    kernel.compute(frame);
    if (nodeNanos != null) {
      nodeNanos[node] = System.nanoTime() - start;
    }
  }

  private void save(int node, int offset, @Nullable Transfer drain) {
    if (drain != null && bypassing.get(node) && tasks.isOutput(node)) {
      if (lending.of(node, Loan.OUTPUT) == null) {
        drain.copy(node, memory, offset);
      }
    } else {
      port.save(places[node], memory, offset, lengths[node]);
    }
    counters.moved(Phase.SAVE, lengths[node]);
  }

  private void load(int node, int offset, @Nullable Transfer feed) {
    if (feed != null && bypassing.get(node)) {
      if (lending.of(node, 0) == null) {
        feed.copy(node, memory, offset);
      }
    } else {
      port.load(places[node], memory, offset, lengths[node]);
    }
    counters.moved(Phase.LOAD, lengths[node]);
  }

  private void await(int other, int mark) {
    if (!progress.hasReached(other, mark)) {
      long start = System.nanoTime();
      progress.await(shade, other, mark);
      counters.waited(System.nanoTime() - start);
    }
  }

  /** Saves the outputs that the strategy leaves in fast memory. They are no moves of its own. */
  void saveLeftovers(int from) {
    for (int at = from; at < code.length; at += Opcode.length(code, at)) {
      int node = code[at + 1];
      port.save(places[node], memory, base + code[at + 2], lengths[node]);
    }
  }

  void release() {
    lending.close();
    port.release();
    port = ownPort;
  }

  /** Where the shade is or stopped. Any thread may call it. */
  String position() {
    int at = position.getOpaque(POSITION);
    if (at == OUTSIDE) {
      return "on shade " + shade + " outside any superstep";
    }
    if (at < OUTSIDE) {
      return "while shade " + shade + " transferred node " + tasks.graph().name(OUTSIDE - 1 - at);
    }
    String where = "on shade " + shade + " in superstep " + superstepAt(at);
    return switch (code[at]) {
      case Opcode.COMPUTE ->
          "in the kernel of node " + tasks.graph().name(code[at + 1]) + " " + where;
      case Opcode.SAVE, Opcode.LOAD ->
          "moving node " + tasks.graph().name(code[at + 1]) + " " + where;
      default -> "waiting " + where;
    };
  }

  /** Every phase ends with a clock instruction, which names its superstep. */
  private int superstepAt(int instruction) {
    int superstep = 0;
    for (int at = 0; at < code.length; at += Opcode.length(code, at)) {
      if (code[at] == Opcode.CLOCK) {
        superstep = code[at + 1];
        if (at >= instruction) {
          break;
        }
      }
    }
    return superstep;
  }
}
