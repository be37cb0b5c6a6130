package dev.redblue.kernels.internal.elementwise;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** A signature's loops, one for each choice of the places that are lent as a {@code float[]}. */
final class Loops {
  private static final int MOST_SIGNATURES = 512;

  /** Plans share their loops, since the JIT takes a good part of a second for each. */
  private static final Map<Signature, Loops> GENERATED =
      Collections.synchronizedMap(
          new LinkedHashMap<>(MOST_SIGNATURES, 1, true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<Signature, Loops> eldest) {
              return size() > MOST_SIGNATURES;
            }
          });

  private final Signature signature;
  private final AtomicReferenceArray<@Nullable Loop> made;

  private Loops(Signature signature) {
    this.signature = signature;
    made = new AtomicReferenceArray<>(2 << signature.operands().size());
    made.set(
        0, signature.isVector() ? VectorLoop.generate(signature, 0) : new ScalarLoop(signature));
  }

  /** Vector code where every step has a vector form, and else its scalar twin. */
  static Loops of(Signature signature) {
    return signature.isVector()
        ? GENERATED.computeIfAbsent(signature, Loops::new)
        : new Loops(signature);
  }

  /** Takes a bit for each such place. Workers ask in their loops, which must not allocate. */
  Loop get(int floats) {
    Loop loop = made.get(floats);
    return loop != null ? loop : generate(floats);
  }

  private synchronized Loop generate(int floats) {
    Loop loop = made.get(floats);
    if (loop == null) {
      loop = VectorLoop.generate(signature, floats);
      made.set(floats, loop);
    }
    return loop;
  }
}
