package dev.redblue.runtime.support;

import dev.redblue.runtime.internal.os.Topology;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * What the machines of a job's processes have in common. Every process has the same figures.
 *
 * @param shades the cores that each process has at least, where those that share CPUs divide them
 * @param cacheBytes the smallest private cache
 * @param cpus for each process, its share of the CPUs that it may use
 */
public record Hosts(int shades, long cacheBytes, List<Double> cpus) {
  private record Machine(int kernel, int cores, double quota, long cacheBytes, BitSet cpus) {
    static Machine read(byte[] bytes) {
      ByteBuffer in = ByteBuffer.wrap(bytes);
      return new Machine(
          in.getInt(), in.getInt(), in.getDouble(), in.getLong(), BitSet.valueOf(in));
    }
  }

  static Hosts survey(Collectives all) {
    List<Machine> machines =
        all.allGather(describe(Topology.detect())).stream().map(Machine::read).toList();
    int shades = Integer.MAX_VALUE;
    List<Double> cpus = new ArrayList<>();
    for (Machine own : machines) {
      long sharing =
          machines.stream()
              .filter(other -> other.kernel == own.kernel && other.cpus.intersects(own.cpus))
              .count();
      double share = Math.min(own.quota, (double) own.cpus.cardinality() / (double) sharing);
      shades = Math.clamp(Math.min(own.cores / sharing, (long) Math.ceil(share)), 1, shades);
      cpus.add(share);
    }
    long cache = machines.stream().mapToLong(Machine::cacheBytes).min().orElseThrow();
    return new Hosts(shades, cache, List.copyOf(cpus));
  }

  /** Containers on one machine have their own names, but share the number of its boot. */
  private static byte[] describe(Topology topology) {
    BitSet cpus = new BitSet();
    topology.cpus().forEach(cpus::set);
    byte[] mask = cpus.toByteArray();
    return ByteBuffer.allocate(3 * Long.BYTES + mask.length)
        .putInt(topology.boot().hashCode())
        .putInt(topology.cores())
        .putDouble(topology.quota())
        .putLong(topology.cacheBytes())
        .put(mask)
        .array();
  }
}
