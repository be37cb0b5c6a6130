package dev.redblue.runtime.internal.store;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import dev.redblue.runtime.internal.os.NativeMemory;
import dev.redblue.runtime.support.Lines;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Objects;
import net.openhft.chronicle.hash.Data;
import net.openhft.chronicle.hash.impl.VanillaChronicleHash;
import net.openhft.chronicle.hash.serialization.impl.IntegerDataAccess_3_13;
import net.openhft.chronicle.map.ChronicleMap;
import net.openhft.chronicle.map.ChronicleMapBuilder;
import net.openhft.chronicle.map.ExternalMapQueryContext;
import org.jspecify.annotations.Nullable;

/**
 * Slow memory on Chronicle Map, in memory or in a file.
 *
 * <p>An entry is a page of the address space, not a value: pages are all of one size and all put at
 * creation, so values of any size fit and the map never grows. A port copies straight from and to
 * an entry's bytes, and keeps that entry's context open, because the address is promised only
 * there. It holds the shared lock even to save: no two shades touch the same place unordered.
 */
public final class ChronicleMemory implements SlowMemory {

  private final long doubles;
  private final int pageShift;
  private final int segments;
  private final Integer[] keys;
  private final ChronicleMap<Integer, byte[]> map;

  private interface Opener {
    ChronicleMap<Integer, byte[]> open(ChronicleMapBuilder<Integer, byte[]> builder)
        throws IOException;
  }

  private ChronicleMemory(long doubles, Opener opener, boolean fresh) throws IOException {
    ChronicleSetup.require();
    this.doubles = doubles;
    pageShift = Integer.numberOfTrailingZeros(ChronicleLayout.page(doubles));
    keys = new Integer[Math.toIntExact((doubles >> pageShift) + 1)];
    segments =
        Math.min(
            ChronicleLayout.MOST_SEGMENTS, Integer.highestOneBit(Math.max(1, keys.length / 2)));
    byte[] blank = new byte[(Double.BYTES << pageShift) + Lines.BYTES];
    map =
        opener.open(
            ChronicleMap.of(Integer.class, byte[].class)
                .keyReaderAndDataAccess(new StoreFormat1(), new IntegerDataAccess_3_13())
                .constantValueSizeBySample(blank)
                .entries(keys.length)
                .actualSegments(segments)
                .entriesPerSegment(pagesPerSegment())
                .checksumEntries(false)
                .putReturnsNull(true)
                .skipCloseOnExitHook(true));
    try {
      NativeMemory.adviseHugePages(
          ((VanillaChronicleHash<?, ?, ?, ?>) map).bsAddress(), map.offHeapMemoryUsed());
      chooseKeys();
      for (Integer key : keys) {
        if (fresh) {
          map.put(key, blank);
        } else if (!map.containsKey(key)) {
          throw new IOException("a page is missing");
        }
      }
    } catch (IOException | RuntimeException | Error e) {
      map.close();
      throw e;
    }
  }

  /** Reserves room for so many doubles. */
  public static synchronized ChronicleMemory inMemory(long doubles) {
    try {
      return new ChronicleMemory(doubles, ChronicleMapBuilder::create, true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Has another thread load Chronicle's classes, which takes a third of a second. Only for a
   * process that RedBlue owns. Two threads that loaded them at once could deadlock, hence the lock
   * of {@link #inMemory}.
   */
  public static void preload() {
    // Chronicle's own thread would print a stack trace if the process ended while it started.
    System.setProperty("background.releaser", "false");
    Thread.ofPlatform()
        .daemon()
        .name("redblue-start")
        // The run meets the same failure and reports it, unless the process is already ending.
        .uncaughtExceptionHandler((_, _) -> {})
        .start(() -> inMemory(1).close());
  }

  /** The same in a file, which must be empty or absent. */
  public static ChronicleMemory create(long doubles, Path file) throws IOException {
    return new ChronicleMemory(doubles, map -> map.createPersistedTo(file.toFile()), true);
  }

  /** Opens a file that was made for the same size, and closed. */
  public static ChronicleMemory reopen(long doubles, Path file) throws IOException {
    return new ChronicleMemory(doubles, map -> map.createPersistedTo(file.toFile()), false);
  }

  /** The same for a file that may be damaged, or hold the locks of a killed process. */
  public static ChronicleMemory recover(long doubles, Path file) throws IOException {
    ChronicleSetup.require();
    try {
      return new ChronicleMemory(
          doubles, map -> map.recoverPersistedTo(file.toFile(), false, _ -> {}), false);
    } catch (IOException | RuntimeException | AssertionError e) {
      throw new IOException("it is damaged", e);
    }
  }

  private int pagesPerSegment() {
    return Math.ceilDiv(keys.length, segments);
  }

  /** Skips keys that hash to a full segment, so that the map needs no room to spare. */
  private void chooseKeys() {
    int[] filled = new int[segments];
    int page = 0;
    for (int key = 0; page < keys.length; key++) {
      try (var context = map.queryContext(key)) {
        if (filled[context.segmentIndex()]++ < pagesPerSegment()) {
          keys[page++] = key;
        }
      }
    }
  }

  @Override
  public Port port() {
    return new PagePort();
  }

  @Override
  public void close() {
    map.close();
  }

  private final class PagePort implements Port {
    @SuppressWarnings("restricted")
    private static final MemorySegment EVERYTHING = MemorySegment.NULL.reinterpret(Long.MAX_VALUE);

    private @Nullable ExternalMapQueryContext<Integer, byte[], ?> context;
    private int page = -1;
    private long pageAddress;

    @Override
    public void save(long place, double[] source, int offset, int length) {
      Objects.checkFromIndexSize(place, length, doubles);
      for (int done = 0; done < length; ) {
        int part = withinPage(place + done, length - done);
        long address = address(place + done);
        MemorySegment.copy(source, offset + done, EVERYTHING, JAVA_DOUBLE_UNALIGNED, address, part);
        done += part;
      }
    }

    @Override
    public void load(long place, double[] target, int offset, int length) {
      Objects.checkFromIndexSize(place, length, doubles);
      for (int done = 0; done < length; ) {
        int part = withinPage(place + done, length - done);
        long address = address(place + done);
        MemorySegment.copy(EVERYTHING, JAVA_DOUBLE_UNALIGNED, address, target, offset + done, part);
        done += part;
      }
    }

    @Override
    public void release() {
      if (context != null) {
        context.close();
        context = null;
        page = -1;
      }
    }

    private int withinPage(long place, int length) {
      return Math.min(length, (1 << pageShift) - indexInPage(place));
    }

    private int indexInPage(long place) {
      return (int) place & ((1 << pageShift) - 1);
    }

    private long address(long place) {
      int wanted = (int) (place >> pageShift);
      if (wanted != page) {
        enter(wanted);
      }
      return pageAddress + (long) indexInPage(place) * Double.BYTES;
    }

    private void enter(int wanted) {
      release();
      context = map.queryContext(keys[wanted]);
      Data<byte[]> value = Objects.requireNonNull(context.entry()).value();
      long address = value.bytes().addressForRead(value.offset());
      pageAddress = (address + Lines.BYTES - 1) & -Lines.BYTES;
      page = wanted;
    }
  }
}
