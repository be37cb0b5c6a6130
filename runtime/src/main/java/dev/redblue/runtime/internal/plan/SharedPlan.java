package dev.redblue.runtime.internal.plan;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.redblue.runtime.Sync;
import dev.redblue.runtime.internal.TaskTable;
import dev.redblue.runtime.internal.checkpoint.ClusterCheckpoints;
import dev.redblue.runtime.internal.checkpoint.KernelIdentity;
import dev.redblue.runtime.internal.checkpoint.StoredPlan;
import dev.redblue.runtime.internal.cluster.Partition;
import dev.redblue.scheduler.Machine;
import dev.redblue.scheduler.Move;
import dev.redblue.scheduler.Rules;
import dev.redblue.scheduler.Strategy;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/**
 * The plan that one process makes and all follow, as it is sent and as a store keeps it.
 *
 * @param candidate its number among those for the strategy's shades
 * @param identity tells the candidate's graph and kernels from others
 */
record SharedPlan(Partition partition, int candidate, String identity, PlanFile plan) {
  private static final String VERSION = ClusterCheckpoints.PLAN_MAGIC + "1\n";

  /** It must come out the same in every release. */
  static String identityOf(TaskTable tasks) {
    KernelIdentity kernels = KernelIdentity.of(tasks);
    return "graph %s-%s of %s nodes, kernels %x of version '%s'"
        .formatted(
            tasks.graph().fingerprint(),
            StoredPlan.checksum(tasks),
            tasks.userNodes(),
            kernels.digest(),
            kernels.version());
  }

  byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CRC32C crc = new CRC32C();
    try (DataOutputStream out = new DataOutputStream(new CheckedOutputStream(bytes, crc))) {
      Strategy strategy = plan.strategy();
      Rules rules = strategy.rules();
      out.writeBytes(VERSION);
      for (int number :
          new int[] {
            partition.processes(),
            partition.shadesEach(),
            partition.shades(),
            candidate,
            plan.checkpoints()
          }) {
        out.writeInt(number);
      }
      out.writeUTF(identity);
      for (Enum<?> word :
          List.<Enum<?>>of(
              plan.sync(), rules.sources(), rules.sinks(), rules.recompute(), rules.sending())) {
        out.writeUTF(word.name());
      }
      out.writeLong(strategy.machine().memory());
      out.writeDouble(strategy.machine().g());
      out.writeDouble(strategy.machine().latency());
      out.writeInt(strategy.supersteps());
      for (int superstep = 0; superstep < strategy.supersteps(); superstep++) {
        out.writeInt(strategy.start(superstep + 1) - strategy.start(superstep));
        for (int i = strategy.start(superstep); i < strategy.start(superstep + 1); i++) {
          out.writeShort(strategy.shade(i));
          out.writeByte(strategy.move(i).ordinal());
          out.writeInt(strategy.node(i));
          out.writeShort(strategy.peer(i));
        }
      }
      out.writeInt((int) crc.getValue());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Refuses bytes that are no such plan. */
  static SharedPlan of(byte[] bytes) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
    if (!Arrays.equals(in.readNBytes(VERSION.length()), VERSION.getBytes(US_ASCII))) {
      throw new IOException("it is no cluster's store, or one of a later release");
    }
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, bytes.length - Integer.BYTES);
    if (ByteBuffer.wrap(bytes).getInt(bytes.length - Integer.BYTES) != (int) crc.getValue()) {
      throw new IOException("it is damaged");
    }
    Partition partition = new Partition(in.readInt(), in.readInt(), in.readInt());
    int candidate = in.readInt();
    int checkpoints = in.readInt();
    String identity = in.readUTF();
    Sync sync = Sync.valueOf(in.readUTF());
    Rules rules =
        new Rules(
            Rules.Sources.valueOf(in.readUTF()),
            Rules.Sinks.valueOf(in.readUTF()),
            Rules.Recompute.valueOf(in.readUTF()),
            Rules.Sending.valueOf(in.readUTF()));
    Strategy.Builder strategy =
        Strategy.builder(
            new Machine(partition.shades(), in.readLong(), in.readDouble(), in.readDouble()),
            rules);
    Move[] kinds = Move.values();
    for (int supersteps = in.readInt(); supersteps > 0; supersteps--) {
      strategy.superstep();
      for (int moves = in.readInt(); moves > 0; moves--) {
        strategy.add(in.readShort(), kinds[in.readByte()], in.readInt(), in.readShort());
      }
    }
    return new SharedPlan(
        partition, candidate, identity, new PlanFile(strategy.build(), sync, checkpoints));
  }
}
