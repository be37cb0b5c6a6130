package dev.redblue.runtime.internal.checkpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.redblue.runtime.internal.TaskTable;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the code that computes a graph's values. A checkpoint keeps it, so it must come
 * out the same in every release.
 *
 * @param version the graph's version
 * @param digest a hash of each kernel's family; slices and updates show in the compiled program
 */
public record KernelIdentity(String version, long digest) {
  /** The version of an array program's graph: the work, how this release cuts it, and the rest. */
  private static final Pattern BUILT_IN = Pattern.compile("(?s)redblue: (.*); layout (\\d+);.*");

  /** That of a graph. */
  public static KernelIdentity of(TaskTable tasks) {
    MessageDigest hash;
    try {
      hash = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
    for (int node = 0; node < tasks.userNodes(); node++) {
      if (!tasks.isInput(node)) {
        hash.update((tasks.kernel(node).family() + "\0").getBytes(UTF_8));
      }
    }
    return new KernelIdentity(tasks.version(), ByteBuffer.wrap(hash.digest()).getLong());
  }

  /**
   * Whether a version is that of an array program which was stored in another layout. The first
   * release recorded no version, and cut all of its workloads otherwise.
   */
  static boolean replaces(String version, @Nullable KernelIdentity stored) {
    Matcher now = BUILT_IN.matcher(version);
    if (!now.matches() || stored == null) {
      return now.matches();
    }
    Matcher then = BUILT_IN.matcher(stored.version);
    return then.matches()
        && then.group(1).equals(now.group(1))
        && !then.group(2).equals(now.group(2));
  }

  /** How a stored identity differs from this one, in words. */
  String differenceFrom(KernelIdentity stored) {
    return version.equals(stored.version)
        ? "other kernels wrote it: their families differ"
        : "other kernels wrote it: it has the version '%s', and this graph has '%s'"
            .formatted(stored.version, version);
  }
}
