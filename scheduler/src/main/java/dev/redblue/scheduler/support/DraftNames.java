package dev.redblue.scheduler.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Names a draft after its process, so that one which a killed process has left can be told. */
final class DraftNames {
  private static final Pattern NAME =
      Pattern.compile("\\.redblue-(\\p{XDigit}+)-(\\d{1,18})-\\p{XDigit}+\\.part");

  /** Stands for the processes that this one can see. A folder may be shared with others. */
  private static final String SCOPE = Integer.toHexString(scope());

  private DraftNames() {}

  /** Where the system does not tell, no other process gets the same. */
  private static int scope() {
    try {
      String boot = Files.readString(Path.of("/proc/sys/kernel/random/boot_id"));
      return (boot + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"))).hashCode();
    } catch (IOException _) {
      return ThreadLocalRandom.current().nextInt();
    }
  }

  static String next() {
    return ".redblue-%s-%s-%x.part"
        .formatted(SCOPE, ProcessHandle.current().pid(), ThreadLocalRandom.current().nextLong());
  }

  static boolean isAbandoned(Path file) {
    Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
    return name.matches()
        && name.group(1).equals(SCOPE)
        && ProcessHandle.of(Long.parseLong(name.group(2))).isEmpty();
  }
}
