package dev.redblue.runtime.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.redblue.runtime.RawKernel;
import dev.redblue.runtime.internal.CheckedKernel;
import dev.redblue.runtime.internal.TaskTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32C;

/**
 * A checksum of the classes that a graph's kernels were written in, which tells two builds apart.
 */
final class KernelCode {
  private KernelCode() {}

  static long checksum(TaskTable tasks) {
    Map<Class<?>, Long> sums = new HashMap<>();
    long sum = 0;
    for (RawKernel kernel : tasks.kernels()) {
      Object own = kernel instanceof CheckedKernel checked ? checked.kernel() : kernel;
      sum = 31 * sum + (own == null ? 0 : sums.computeIfAbsent(own.getClass(), KernelCode::of));
    }
    return sum;
  }

  /** A lambda's class has no file and no steady name, but the class around it has. */
  private static long of(Class<?> kernel) {
    Class<?> type = kernel.isHidden() ? kernel.getNestHost() : kernel;
    CRC32C crc = new CRC32C();
    crc.update((type.isHidden() ? "" : type.getName()).getBytes(UTF_8));
    try (InputStream in =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      crc.update(in == null ? new byte[0] : in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return crc.getValue();
  }
}
