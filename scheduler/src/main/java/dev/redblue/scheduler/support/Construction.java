package dev.redblue.scheduler.support;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.Machine;
import java.util.List;
import java.util.OptionalDouble;

/** A graph of the paper, with the machines that it is meant for under the paper's rules. */
public record Construction(Graph graph, List<Claim> claims) {
  /**
   * What the paper says of one machine.
   *
   * @param optimum the least cost, if the paper gives it and it could be worked out
   * @param remark what else there is to say
   */
  public record Claim(Machine machine, OptionalDouble optimum, String remark) {
    static Claim exactly(int shades, long memory, int g, double optimum, String remark) {
      return new Claim(new Machine(shades, memory, g, 0), OptionalDouble.of(optimum), remark);
    }

    static Claim open(int shades, long memory, int g, String remark) {
      return new Claim(new Machine(shades, memory, g, 0), OptionalDouble.empty(), remark);
    }
  }
}
