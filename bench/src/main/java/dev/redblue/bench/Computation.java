package dev.redblue.bench;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * What a {@link ProgramRow} times, on seeded data: as an array program, and as its peer does it.
 */
interface Computation {
  /** The program, written plainly. */
  Steps steps();

  /** Each setting of the peer, with its buffers in an arena. None if its library is missing. */
  List<Peer> peers(Match match, Arena arena);

  /**
   * A setting of the peer.
   *
   * @param run may be repeated without any work between
   * @param result where a run leaves it, in the type of ours
   */
  record Peer(String name, Runnable run, MemorySegment result) {}
}
