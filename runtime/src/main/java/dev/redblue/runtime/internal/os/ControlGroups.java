package dev.redblue.runtime.internal.os;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/**
 * The limits of Linux's control groups, in versions 1 and 2. Slurm and systemd nest them, and the
 * limit of every group above the process's own holds too.
 *
 * @param root the root of the file system
 */
record ControlGroups(Path root) {
  static final ControlGroups SYSTEM = new ControlGroups(Path.of("/"));

  private static final Pattern OCTAL_ESCAPE = Pattern.compile("\\\\([0-7]{3})");

  /** The bytes that the process could still take. Cached files give way, so they count as free. */
  long availableBytes() {
    long least = Long.MAX_VALUE;
    for (Path group : groups("memory")) {
      least = Math.min(least, room(group, "memory.max", "memory.current", ""));
      least =
          Math.min(least, room(group, "memory.limit_in_bytes", "memory.usage_in_bytes", "total_"));
    }
    return least;
  }

  private static long room(Path group, String limitFile, String usageFile, String prefix) {
    OptionalLong limit = SystemFiles.number(group.resolve(limitFile), "");
    if (limit.isEmpty()) {
      return Long.MAX_VALUE;
    }
    Path stat = group.resolve("memory.stat");
    long used =
        SystemFiles.number(group.resolve(usageFile), "").orElse(0)
            - SystemFiles.number(stat, prefix + "active_file ").orElse(0)
            - SystemFiles.number(stat, prefix + "inactive_file ").orElse(0)
            - SystemFiles.number(stat, "slab_reclaimable ").orElse(0);
    return Math.max(0, limit.getAsLong() - Math.max(0, used));
  }

  /** How many CPUs' time the process may use; infinite without a quota. */
  double cpuQuota() {
    double least = Double.POSITIVE_INFINITY;
    for (Path group : groups("cpu")) {
      String quotaAndPeriod =
          SystemFiles.field(group.resolve("cpu.max"), "")
              .orElseGet(
                  () ->
                      SystemFiles.field(group.resolve("cpu.cfs_quota_us"), "").orElse("")
                          + " "
                          + SystemFiles.field(group.resolve("cpu.cfs_period_us"), "").orElse(""));
      if (quotaAndPeriod.matches("[1-9]\\d* [1-9]\\d*")) {
        String[] words = quotaAndPeriod.split(" ", -1);
        least = Math.min(least, Double.parseDouble(words[0]) / Double.parseDouble(words[1]));
      }
    }
    return least;
  }

  /** The folders of the process's groups for a controller, and of all those above them. */
  private List<Path> groups(String controller) {
    List<Path> folders = new ArrayList<>();
    List<String> mounts = SystemFiles.lines(root.resolve("proc/self/mountinfo"));
    for (String membership : SystemFiles.lines(root.resolve("proc/self/cgroup"))) {
      String[] fields = membership.split(":", 3);
      if (fields.length < 3 || !(fields[1].isEmpty() || lists(fields[1], controller))) {
        continue;
      }
      for (String mount : mounts) {
        String[] words = mount.split(" ", -1);
        boolean matches =
            fields[1].isEmpty()
                ? mount.contains(" - cgroup2 ")
                : mount.contains(" - cgroup ") && lists(words[words.length - 1], controller);
        if (matches && words.length > 4) {
          try {
            addChain(unescape(words[3]), unescape(words[4]), fields[2], folders);
          } catch (InvalidPathException _) {
            // Without a locale the JVM cannot name such a group, and only those above it count.
          }
        }
      }
    }
    return folders;
  }

  /** A container mounts only a subtree, and then sees nothing above it. */
  private void addChain(String subtree, String mountPoint, String group, List<Path> folders) {
    Path folder = root.resolve(mountPoint.substring(1));
    folders.add(folder);
    if (Path.of(group).startsWith(subtree) && !group.contains("/..")) {
      for (Path name : Path.of(subtree).relativize(Path.of(group))) {
        folder = folder.resolve(name);
        folders.add(folder);
      }
    }
  }

  private static boolean lists(String names, String name) {
    return ("," + names + ",").contains("," + name + ",");
  }

  private static String unescape(String path) {
    return OCTAL_ESCAPE
        .matcher(path)
        .replaceAll(code -> "\\" + (char) Integer.parseInt(code.group(1), 8));
  }
}
