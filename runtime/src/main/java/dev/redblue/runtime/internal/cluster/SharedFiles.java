package dev.redblue.runtime.internal.cluster;

import dev.redblue.runtime.Transfer;
import dev.redblue.runtime.internal.disk.DirectFile;
import dev.redblue.runtime.support.Collectives;
import dev.redblue.runtime.support.FileTransfer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes parts of files that other processes use too. Each line takes a plain request for
 * its own bytes, since a mapped page or a whole block would carry along those of its neighbours.
 *
 * @param nodes the outputs that go to files of the same names on all processes
 */
public record SharedFiles(BitSet nodes, Set<DirectFile> files) {
  private static final ThreadLocal<LineMover> MOVERS = ThreadLocal.withInitial(LineMover::new);

  /** Asks all processes where a drain puts some outputs. */
  public static SharedFiles agree(Collectives all, Transfer drain, int[] outputs) {
    SharedFiles own = new SharedFiles(new BitSet(), new HashSet<>());
    Map<DirectFile, Boolean> named = new HashMap<>();
    for (int i = 0; drain instanceof FileTransfer transfer && i < outputs.length; i++) {
      if (transfer.isOnlyInFiles(outputs[i])) {
        List<DirectFile> files =
            transfer.lines(outputs[i]).stream().map(lines -> (DirectFile) lines.file()).toList();
        if (files.stream().allMatch(file -> named.computeIfAbsent(file, DirectFile::hasName))) {
          own.nodes.set(outputs[i]);
          own.files.addAll(files);
        }
      }
    }
    long names = own.files.stream().mapToLong(file -> file.name().hashCode()).sum();
    long[][] answers = all.allGather(names, own.nodes.hashCode());
    return Arrays.stream(answers).allMatch(each -> Arrays.equals(each, answers[0]))
        ? own
        : new SharedFiles(new BitSet(), Set.of());
  }

  /** Returns once every process's part is on the disk, and can be seen here. */
  void publish(Collectives all) {
    if (!files.isEmpty()) {
      files.forEach(DirectFile::flush);
      all.barrier();
      files.forEach(DirectFile::revalidate);
    }
  }

  /** The same transfer, for any thread, with the lines of its files moved here. */
  static @Nullable Transfer carrying(@Nullable Transfer transfer, boolean writes) {
    return transfer instanceof FileTransfer own
        ? (node, memory, offset) ->
            own.copy(node, memory, offset, MOVERS.get().of(own.lines(node), writes))
        : transfer;
  }
}
