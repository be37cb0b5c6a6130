package dev.redblue.bench;

import dev.redblue.runtime.RedBlue;
import java.util.function.BiConsumer;

/**
 * One shape of {@code redblue bench sweep}.
 *
 * @param flops the operations that the field counts for it
 * @param entry enters {@link #OURS} and each setting of the peer, and checks that they agree
 */
record SweepCase(String label, double flops, BiConsumer<RedBlue, Match> entry) {
  static final String OURS = "RedBlue";
}
