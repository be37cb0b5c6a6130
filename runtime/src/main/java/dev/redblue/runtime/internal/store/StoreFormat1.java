package dev.redblue.runtime.internal.store;

import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.hash.serialization.SizedReader;
import net.openhft.chronicle.wire.Marshallable;
import org.jspecify.annotations.Nullable;

/**
 * Reads a page's key. Chronicle Map writes this class's name into a file's header, where it marks
 * the file as a store and gives the version of its layout. So it must keep its name and package.
 */
final class StoreFormat1 implements SizedReader<Integer>, Marshallable {
  @Override
  public Integer read(Bytes<?> in, long size, @Nullable Integer unused) {
    return in.readInt();
  }
}
