package dev.redblue.runtime.internal.cluster;

import dev.redblue.runtime.Sync;
import dev.redblue.runtime.internal.compile.AddressMap;
import dev.redblue.runtime.internal.compile.CodeWriter;
import dev.redblue.runtime.internal.compile.Opcode;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.internal.compile.ReusePolicy;
import dev.redblue.runtime.support.Lines;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Slow memory, spread over processes. Each value has one <em>home</em>: the process that first
 * saves it, so that no save crosses the network. An input lives with a process that loads it, and
 * those that several load even out the shares. Every process works out the same.
 */
public final class Distribution {
  static final int NONE = -1;

  final Program program;
  final Partition partition;
  final int rest;

  /** Each shade's moves, and those of all in their serial order. */
  final List<List<Access>> accesses = new ArrayList<>();

  final List<Access> serial;

  // By value.
  final int[] home;
  final int[] lengths;
  final @Nullable Access[] firstSave;

  /** Places count within each value's home, and the size is that of the largest share. */
  final AddressMap slow;

  private final long[] doubles;

  /** Spreads a program's values. */
  public Distribution(Program program, Partition partition, Sync sync) {
    this.program = program;
    this.partition = partition;
    int nodes = program.tasks().graph().nodes();
    lengths = Arrays.copyOf(program.tasks().lengths(), nodes + program.parcels().size());
    program.parcels().forEach(parcel -> lengths[nodes + parcel.id()] = parcel.length());
    IntStream.range(0, partition.shades())
        .forEach(shade -> accesses.add(Access.of(program, shade)));
    serial = accesses.stream().flatMap(List::stream).sorted(Access.SERIAL).toList();
    home = new int[lengths.length];
    Arrays.fill(home, NONE);
    firstSave = new Access[lengths.length];
    for (Access access : serial) {
      if (access.saves() && home[access.value()] == NONE && !isInput(access.value())) {
        home[access.value()] = partition.processOf(access.shade());
        firstSave[access.value()] = access;
      }
    }
    // A carried output trades places with its input.
    program.tasks().residence().carried().forEach((output, input) -> home[input] = home[output]);
    houseInputs();
    doubles = new long[partition.processes()];
    ReusePolicy recycling = new ReusePolicy(sync, new int[0]);
    rest = recycling.rest();
    slow = place(recycling);
  }

  private boolean isInput(int value) {
    return value < program.tasks().graph().nodes() && program.tasks().isInput(value);
  }

  private void houseInputs() {
    Map<Integer, BitSet> loaders = new LinkedHashMap<>();
    for (Access access : serial) {
      if (!access.saves() && home[access.value()] == NONE) {
        loaders
            .computeIfAbsent(access.value(), _ -> new BitSet())
            .set(partition.processOf(access.shade()));
      }
    }
    BitSet any = new BitSet();
    any.set(0, partition.active());
    IntStream.range(0, home.length)
        .filter(value -> isInput(value) && home[value] == NONE)
        .forEach(value -> loaders.putIfAbsent(value, any));
    long[] held = new long[partition.processes()];
    for (boolean shared : new boolean[] {false, true}) {
      loaders.forEach(
          (value, processes) -> {
            if (processes.cardinality() > 1 == shared) {
              home[value] =
                  processes.stream()
                      .boxed()
                      .min(Comparator.comparingLong(p -> held[p]))
                      .orElseThrow();
              held[home[value]] += lengths[value];
            }
          });
    }
  }

  private AddressMap place(ReusePolicy recycling) {
    int[] firstWrite = new int[home.length];
    int[] lastUse = new int[home.length];
    serial.forEach(access -> lastUse[access.value()] = access.superstep());
    for (int value = 0; value < home.length; value++) {
      Access save = firstSave[value];
      firstWrite[value] =
          isInput(value) ? AddressMap.BEFORE : save == null ? AddressMap.NEVER : save.superstep();
      if (isInput(value)
          || (value < program.tasks().graph().nodes() && program.tasks().isOutput(value))) {
        lastUse[value] = AddressMap.FOREVER;
      }
    }
    int[] placedAt = firstWrite.clone();
    program
        .tasks()
        .residence()
        .carried()
        .keySet()
        .forEach(node -> placedAt[node] = AddressMap.BEFORE);
    long[] places = new long[home.length];
    BitSet recycled = new BitSet();
    IntStream.range(0, home.length)
        .filter(value -> home[value] != NONE)
        .boxed()
        .sorted(Comparator.comparingInt(value -> placedAt[value]))
        .collect(Collectors.groupingBy(value -> home[value]))
        .forEach(
            (process, values) -> {
              AddressMap own =
                  AddressMap.assign(
                      IntStream.range(0, values.size()).toArray(),
                      values.stream().mapToInt(value -> placedAt[value]).toArray(),
                      values.stream().mapToInt(value -> lastUse[value]).toArray(),
                      index -> Lines.of(lengths[values.get(index)]),
                      recycling);
              for (int index = 0; index < values.size(); index++) {
                places[values.get(index)] = own.place()[index];
                recycled.set(values.get(index), own.recycled().get(index));
              }
              doubles[process] = own.doubles();
            });
    return new AddressMap(
        places, firstWrite, lastUse, recycled, Arrays.stream(doubles).max().orElseThrow());
  }

  /** Whose shades are whose. */
  public Partition partition() {
    return partition;
  }

  /** The most slow memory that a process holds. */
  public long largestShareBytes() {
    return slow.doubles() * Double.BYTES;
  }

  /** The doubles of a process's slow memory. */
  long doubles(int process) {
    return doubles[process];
  }

  /**
   * An active process's shades as a program of their own, whose barriers and waits are among
   * themselves. Every move is a save or a load, and a value of another process has a place after
   * slow memory, in a buffer of so many doubles.
   */
  Program programOf(int process, long bufferDoubles) {
    int first = partition.firstShade(process);
    int end = partition.firstShade(process + 1);
    long[] places = slow.place().clone();
    long used = 0;
    long buffer = 0;
    for (int value = 0; value < places.length; value++) {
      if (home[value] != process) {
        used = used + lengths[value] > bufferDoubles ? 0 : used;
        places[value] = doubles[process] + used;
        used += lengths[value];
        buffer = Math.max(buffer, used);
      }
    }
    return new Program(
        program.tasks(),
        IntStream.range(first, end).mapToObj(shade -> localCode(shade, first, end)).toList(),
        program.supersteps(),
        new AddressMap(
            places, slow.firstWrite(), slow.lastUse(), slow.recycled(), doubles[process] + buffer),
        new BitSet(),
        List.of(),
        0,
        program.startMarks());
  }

  private Program.Shade localCode(int shade, int first, int end) {
    Program.Shade whole = program.shades().get(shade);
    int[] code = whole.code();
    int[] stretches = new int[whole.stretches().length];
    CodeWriter out = new CodeWriter();
    for (int at = 0, stretch = 0; ; at += Opcode.length(code, at)) {
      for (; stretch < stretches.length && whole.stretches()[stretch] == at; stretch++) {
        stretches[stretch] = out.size();
      }
      if (at == code.length) {
        return new Program.Shade(out.toArray(), stretches, whole.lines());
      }
      int[] operands = Arrays.copyOfRange(code, at + 1, at + Opcode.length(code, at));
      if (code[at] == Opcode.SEND || code[at] == Opcode.RECEIVE) {
        out.add(
            code[at] == Opcode.SEND ? Opcode.SAVE : Opcode.LOAD,
            program.parcels().get(operands[0]).node(),
            operands[1]);
      } else if (code[at] != Opcode.AWAIT) {
        out.add(code[at], operands);
      } else if (operands[0] >= first && operands[0] < end) {
        out.add(Opcode.AWAIT, operands[0] - first, operands[1]);
      }
    }
  }
}
