package dev.redblue.kernels.internal.lowering;

import dev.redblue.kernels.internal.term.Term;
import dev.redblue.runtime.support.DiskBudget;
import dev.redblue.scheduler.InputException;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the tilings of a program that fit fast memory. Operations fit their own nodes to a bound,
 * but a change of layout between two can need more, and then all are given a smaller one.
 */
record Tilings(Analysis analysis, String description) {
  /** Each costs a graph and a prediction. */
  private static final int MOST_VARIANTS = 3;

  /** At least one, the likeliest first. */
  List<TiledProgram> of(Request request, int most) {
    TiledProgram first = nearest(request);
    if (!fits(first, request)) {
      throw new InputException(
          "a fast memory of %d bytes is too small for the %s: the least that works is %d"
              .formatted(request.memoryBound().orElseThrow(), description, first.needs.least()));
    }
    List<TiledProgram> all = new ArrayList<>(List.of(first));
    for (int variant = 1;
        variant < Math.min(first.wishes.variants, Math.min(most, MOST_VARIANTS));
        variant++) {
      TiledProgram other = nearest(request.variant(variant));
      if (fits(other, request)) {
        all.add(other);
      }
    }
    return all;
  }

  /** One for a bound on all memory, of which the constants take their part. */
  TiledProgram onDisk(Request request, long memory) {
    TiledProgram first = nearest(request.within(DiskBudget.fastMemory(memory, request.shades())));
    long held = heldBytes(first);
    return held == 0 || held >= memory
        ? first
        : nearest(request.within(DiskBudget.fastMemory(memory - held, request.shades())));
  }

  /** The constants that count towards such a bound. */
  long heldBytes(TiledProgram tiled) {
    long given =
        bytes(analysis.terms.stream().filter(term -> analysis.constant(term) != null).toList());
    long own = tiled.constants.values().stream().mapToLong(values -> values.length).sum();
    return DiskBudget.ofConstants(given + own * Double.BYTES);
  }

  static long bytes(List<Term> terms) {
    return terms.stream().mapToLong(term -> term.elements() * term.type.bytes()).sum();
  }

  private static boolean fits(TiledProgram tiled, Request request) {
    return tiled.needs.least() <= request.memoryBound().orElse(Long.MAX_VALUE);
  }

  /** The likeliest that fits, or else the one that needs the least. */
  private TiledProgram nearest(Request request) {
    if (request.memoryBound().isEmpty()) {
      return new TiledProgram(analysis, request);
    }
    long allowed = request.memoryBound().getAsLong();
    try {
      for (long bound = allowed; bound > 0; bound /= 2) {
        TiledProgram tiled = new TiledProgram(analysis, request.within(bound));
        if (tiled.needs.least() <= allowed) {
          return tiled;
        }
      }
    } catch (Request.TooLittleMemory _) {
      // Halving has passed the operations' least, which is the one bound left to try.
    }
    return finest(request);
  }

  private TiledProgram finest(Request request) {
    for (long bound = 0; ; ) {
      try {
        return new TiledProgram(analysis, request.within(bound));
      } catch (Request.TooLittleMemory e) {
        bound = e.leastBytes;
      }
    }
  }
}
