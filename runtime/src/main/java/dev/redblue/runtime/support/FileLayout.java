package dev.redblue.runtime.support;

import java.util.List;

/** Says where a graph's inputs or outputs lie in files. */
@FunctionalInterface
public interface FileLayout {
  /** The parts of files that a node is read from or written to; none if it is in memory. */
  List<FileLines> lines(int node);
}
