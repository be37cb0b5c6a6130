package dev.redblue.runtime.internal.disk;

import dev.redblue.runtime.internal.compile.Opcode;
import dev.redblue.runtime.internal.compile.Program;
import dev.redblue.runtime.support.FileLayout;
import dev.redblue.runtime.support.FileLines;
import dev.redblue.runtime.support.FileShape;
import dev.redblue.runtime.support.Lines;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All moves of a pass, in an order in which the shades could make them one at a time. No move waits
 * for a later one, so buffers that are handed out in this order cannot deadlock.
 */
public final class MoveOrder {
  /** The layout of a transfer that uses no file. */
  public static final FileLayout IN_MEMORY = _ -> List.of();

  final Program program;
  final List<DiskMove> moves = new ArrayList<>();
  private final FileShape store;
  private final long[] places;
  private int superstep;

  /** Starts with no moves. */
  public MoveOrder(Program program, FileShape store, long[] places) {
    this.program = program;
    this.store = store;
    this.places = places;
  }

  /** The layout of a feed or a drain, or null if there is no such transfer. */
  public static @Nullable FileLayout layoutOf(@Nullable Object transfer) {
    return transfer == null ? null : transfer instanceof FileLayout own ? own : IN_MEMORY;
  }

  /**
   * Adds the way of some inputs into the store, or of some outputs out of it. Returns the nodes in
   * the order of their files, in which the shades must take them in turn.
   */
  public int[] stage(int[] nodes, FileLayout layout, boolean in, boolean stores) {
    int[] sorted = inFileOrder(nodes, layout);
    for (int i = 0; i < sorted.length; i++) {
      int shade = i % program.shades().size();
      add(shade, false, sorted[i], in ? layout : null);
      if (stores) {
        add(shade, true, sorted[i], in ? null : layout);
      }
    }
    return sorted;
  }

  private static int[] inFileOrder(int[] nodes, FileLayout layout) {
    record Start(int node, int file, long offset) {}
    Map<FileShape, Integer> files = new HashMap<>();
    List<Start> starts = new ArrayList<>();
    for (int node : nodes) {
      List<FileLines> lines = layout.lines(node);
      if (lines.isEmpty()) {
        starts.add(new Start(node, -1, 0));
      } else {
        files.putIfAbsent(lines.getFirst().file(), files.size());
        int file = files.getOrDefault(lines.getFirst().file(), 0);
        starts.add(new Start(node, file, lines.getFirst().starts()[0]));
      }
    }
    starts.sort(Comparator.comparingInt(Start::file).thenComparingLong(Start::offset));
    return starts.stream().mapToInt(Start::node).toArray();
  }

  /** Adds the stretches from one up to another, and after the last what is left in fast memory. */
  public void run(int first, int last, @Nullable FileLayout feed, @Nullable FileLayout drain) {
    List<Cursor> shades = new ArrayList<>();
    for (Program.Shade shade : program.shades()) {
      int[] stretches = shade.stretches();
      shades.add(new Cursor(shade.code(), stretches[first], stretches[last]));
    }
    for (long phase; (phase = earliest(shades)) != Long.MAX_VALUE; ) {
      superstep = (int) (phase / 2);
      for (boolean any = true; any; ) {
        any = false;
        for (int shade = 0; shade < shades.size(); shade++) {
          Cursor own = shades.get(shade);
          if (own.phase == phase) {
            any = true;
            boolean saves = own.code[own.at] == Opcode.SAVE;
            int node = own.code[own.at + 1];
            boolean bypasses =
                program.bypassing().get(node) && (!saves || program.tasks().isOutput(node));
            add(shade, saves, node, !bypasses ? null : saves ? drain : feed);
            own.advance();
          }
        }
      }
    }
    for (int shade = 0; shade < shades.size(); shade++) {
      Program.Shade own = program.shades().get(shade);
      int[] code = own.code();
      int from = last == own.stretches().length - 1 ? own.stretches()[last] : code.length;
      for (int at = from; at < code.length; at += Opcode.length(code, at)) {
        add(shade, true, code[at + 1], null);
      }
    }
  }

  private static long earliest(List<Cursor> shades) {
    return shades.stream().mapToLong(shade -> shade.phase).min().orElseThrow();
  }

  private void add(int shade, boolean saves, int node, @Nullable FileLayout layout) {
    int count = layout == null ? 1 : layout.lines(node).size();
    for (int index = 0; index < count; index++) {
      moves.add(new DiskMove(shade, saves, node, superstep, layout, index));
    }
  }

  /** A value in the store is taken in whole lines, so that neighbours leave no gap. */
  Spans spans(DiskMove move, int longest) {
    if (move.layout != null) {
      return Spans.of(move.layout.lines(move.node).get(move.index), longest);
    }
    long bytes = (long) Lines.of(program.tasks().lengths()[move.node]) * Lines.BYTES;
    return Spans.of(store, DiskMemory.position(places[move.node]), bytes, longest);
  }

  /** A shade's next load or save, with the superstep and phase of the clock that follows it. */
  private static final class Cursor {
    final int[] code;
    private final int end;
    int at;
    long phase;
    private int clock = -1;

    Cursor(int[] code, int from, int end) {
      this.code = code;
      this.end = end;
      at = from;
      seek();
    }

    void advance() {
      at += Opcode.length(code, at);
      seek();
    }

    private void seek() {
      while (at < end && code[at] != Opcode.SAVE && code[at] != Opcode.LOAD) {
        at += Opcode.length(code, at);
      }
      if (at >= end) {
        phase = Long.MAX_VALUE;
      } else if (clock < at) {
        for (clock = at; code[clock] != Opcode.CLOCK; ) {
          clock += Opcode.length(code, clock);
        }
        int half = code[at] == Opcode.SAVE ? 0 : 1;
        phase = (long) code[clock + 1] * 2 + half;
      }
    }
  }
}
