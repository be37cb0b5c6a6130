package dev.redblue.runtime.internal.disk;

import dev.redblue.runtime.support.BlockFile;
import java.lang.foreign.MemorySegment;

/** Whole blocks of a file, and their place in memory. */
record BlockRequest(BlockFile file, MemorySegment buffer, long position) {
  void perform(boolean writes) {
    if (writes) {
      file.write(buffer, position);
    } else {
      file.read(buffer, position);
    }
  }
}
