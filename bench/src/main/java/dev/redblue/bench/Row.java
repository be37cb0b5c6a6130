package dev.redblue.bench;

import java.util.List;

/** One comparison of {@code redblue bench}. Each of its cases is a match in a JVM of its own. */
interface Row {
  /** The word that selects it on the command line. */
  String name();

  /** What it measures, in a line. */
  String title();

  List<Case> cases();

  /** The names of those who take turns. */
  List<String> contenders();

  /** The ratios to print. */
  List<Target> targets();

  /**
   * In the measuring JVM: prepares the data, enters every contender or says that it is missing, and
   * checks that their results agree.
   */
  void enter(Match match, int size);

  /** Whether to run under JMH's GC profiler. */
  default boolean countsAllocation() {
    return false;
  }

  /** Lines that follow the ratios, for a figure that is no plain ratio of times. */
  default List<String> conclude(List<Outcome> outcomes) {
    return List.of();
  }

  /**
   * A size to measure at.
   *
   * @param jvmFlags added to those of this JVM
   */
  record Case(String label, int size, List<String> jvmFlags) {
    static Case of(int size) {
      return new Case("n = " + size, size, List.of());
    }
  }

  /**
   * How many times as fast as a peer one of our contenders is.
   *
   * @param peers the peer's settings, of which the fastest counts
   * @param reach what the geometric mean over the cases should reach, or 0
   */
  record Target(String ours, List<String> peers, double reach) {
    static Target of(String ours, String peer, double reach) {
      return new Target(ours, List.of(peer), reach);
    }
  }
}
